/** Why some text gives no value, or not for certain. It is returned, never thrown. */
export class Problem {
  constructor(
    readonly why: string,
    /** The text has several meanings, and an option chooses between them. */
    readonly ambiguous = false,
    /** The meaning that is taken meanwhile, where one is far more usual than the other. */
    readonly guess?: number,
  ) {}
}
