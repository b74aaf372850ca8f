import type { Reference } from '../format.js';
import { Internals } from '../inspect/internals.js';
import { type Owner, ownerOf } from '../inspect/ownership.js';
import { urlIfActive, urlOf } from '../inspect/scripts.js';
import { type Callable, isNative, sourceOf } from '../reflect.js';
import { providedName } from '../tokens.js';
import { nameHelper } from '../unpacking/references.js';
import { builtInMember, builtInObject } from './built-ins.js';
import { moduleExport, packageMember } from './packages.js';

/** Where a function comes from. With a reference it travels as that; without one, as its source. */
export interface Provenance {
  owner: Owner;
  url: string;
  reference?: Reference;
}

const NAME_HELPER = /^\(target, ?value\) ?=> ?__defProp\d*\(target, ?["']name["'], ?\{ ?value, ?configurable/;
const provenances = new WeakMap<Callable, Provenance>();

export function provenanceOf(fn: Callable, internals: Internals = new Internals(fn)): Provenance {
  const name = providedName(fn);
  if (name !== undefined) return { owner: 'engine', url: '', reference: { from: 'provided', name } };
  const provenance = provenances.get(fn) ?? trace(fn, internals);
  provenances.set(fn, provenance);
  return provenance;
}

function trace(fn: Callable, internals: Internals): Provenance {
  if (fn === nameHelper || NAME_HELPER.test(sourceOf(fn)))
    return { owner: 'engine', url: '', reference: { from: 'name helper' } };
  const global = builtInObject(fn);
  if (global) return { owner: 'node', url: '', reference: global };
  const location = isNative(fn) ? undefined : internals.location();
  if (!location) return { owner: 'node', url: '', reference: builtInMember(fn) ?? packageMember(fn) };

  const active = urlIfActive(location.scriptId);
  const builtIn = active === undefined || ownerOf(active) === 'node' ? builtInMember(fn) : undefined;
  if (builtIn) return { owner: 'node', url: '', reference: builtIn };
  const url = active ?? urlOf(location.scriptId);
  const owner = ownerOf(url);
  if (owner !== 'package') return { owner, url };
  return { owner, url, reference: packageMember(fn) ?? moduleExport(internals, url) };
}
