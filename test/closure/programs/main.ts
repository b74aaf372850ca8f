import { compare } from './compare.js';

const bundleUrl = process.argv[2];
import(bundleUrl)
  .then(({ pack }) => compare(pack, bundleUrl))
  .then((outcomes) => console.log(JSON.stringify(outcomes)));
