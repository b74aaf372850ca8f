import type { Paths } from '../../../io/paths/names.js';
import type { InputFile } from '../../../io/splits.js';
import type { TextRequest } from '../../../io/text-files.js';
import { checkedTextOptions, type TextFileOptions, type TextHead } from '../../../io/text-options.js';
import { checkedPartitionCount } from '../../lineage/partitioner.js';
import type { SparkConf } from '../conf.js';
import * as sources from '../operators/sources.js';
import { RDD } from '../rdd.js';
import { ContextControl } from './control.js';
import { DecodingWarnings } from './decoding-warnings.js';
import { fileAccess } from './file-access.js';
import type { ContextOptions } from './settings.js';

/** The part of SparkContext that prepares to read text, for `textFile` and for the readers that add-ons build on it. */
export abstract class TextInput extends ContextControl {
  readonly #decodingWarnings = new DecodingWarnings(this.engine.warn);

  constructor(conf?: SparkConf | ContextOptions) {
    super(conf);
    this.engine.listeners.add(this.#decodingWarnings.listener);
  }

  /** @internal */
  static get io(): typeof fileAccess {
    return fileAccess;
  }

  /** @internal */
  async textHeads(paths: Paths, options: TextFileOptions = {}): Promise<TextHead[]> {
    return this.engine.files.textHeads(this.textInput(paths, options).request);
  }

  /** @internal Lists files as a reader would, and gives a way to read the lines of any of them as they were then. */
  listed(
    paths: Paths,
    cwd: string,
    encoding: string,
  ): { files: InputFile[]; linesOf(files: InputFile[]): RDD<string> } {
    const { minPartitions, request } = this.textInput(paths, { encoding }, cwd);
    const { files } = this.engine;
    const linesOf = (found: InputFile[]) =>
      new RDD<string>(this, sources.textFile(files, { ...request, found }, minPartitions));
    return { files: files.list(request), linesOf };
  }

  /** @internal The lines of the very files that `textHeads` looked at, whatever `paths` has come to name since. */
  textAfterHeads(paths: Paths, heads: readonly TextHead[], options: TextFileOptions): RDD<string> {
    const { minPartitions, request } = this.textInput(paths, options);
    return new RDD(this, sources.textFile(this.engine.files, { ...request, heads }, minPartitions));
  }

  /** @internal */
  protected textInput(
    paths: Paths,
    options: number | TextFileOptions,
    cwd?: string,
  ): { minPartitions: number; request: TextRequest } {
    const { settings } = this.engine;
    const { minPartitions = this.defaultMinPartitions, encoding } = checkedTextOptions(options);
    const { announce } = this.#decodingWarnings;
    const request = {
      ...sources.listingOf(paths, this.engine, cwd),
      encoding,
      longestLine: settings.longestLine,
      announce,
    };
    return { minPartitions: checkedPartitionCount(minPartitions), request };
  }
}
