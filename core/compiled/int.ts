/** A whole number. Code that is also compiled to WebAssembly must say which its indices and counts are. */
export type Int = number;
