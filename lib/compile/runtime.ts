export { compiledParameterized, compiledRule } from "./runtime/rules.js";
