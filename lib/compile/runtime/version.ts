/** Interface 1 of engine/contract.ts is permanent: every later runtime has to run code made for it. */
export const INTERFACE_VERSION = 1;

export const RUNTIME_MODULE = "dripfeed/compile/runtime";

/**
 * The property of `compiledRule` behind which code written in place finds layout 1 of the contract.
 * Changing that part takes a new name here, and code made for the old one then takes its slow paths.
 */
export const LAYOUT = "layout1";

/** Through how many rules a fast path looks, to see whether the first element rules one out. */
export const OPENING_CALLS = 3;
