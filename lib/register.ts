// For `node --import dripfeed/register`.
import { registerHooks } from "./compile/hosts/hooks.js";

registerHooks();
