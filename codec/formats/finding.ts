/** A rule that a file breaks. */
export interface Finding {
  /** The standard and its clause: "T.43 7.2.2.2". */
  readonly clause: string;
  readonly message: string;
  /** From 1; absent where the rule is about the whole file. */
  readonly page?: number;
}
