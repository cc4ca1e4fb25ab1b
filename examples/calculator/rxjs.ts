import { parseWith } from "dripfeed/rxjs";
import { of } from "rxjs";
import calculator from "./grammar.js";

of("(1+2+", "3*4)-5", "67\n2^3", "^2+1\n", "2 *\n")
  .pipe(parseWith(calculator))
  .subscribe((answer) => console.log(typeof answer === "number" ? answer : answer.message));
