import type { types as Ast } from "@babel/core";
import type * as Contract from "../../engine/contract.js";
import { StateCode } from "../spelling.js";
import type { Facts } from "../analyse/facts.js";
import { withCaptures } from "./closures.js";
import { Locals, type Names } from "../inline/locals.js";
import { js, statements, t } from "../read/babel.js";
import { isAnonymousFunction, Unsupported } from "../read/syntax.js";

/** A place in the code that can be jumped to. */
export class Label {
  marked = false;
  /** The dispatch leads here: after a wait or an exception, or by a jump backwards. */
  entered = false;

  constructor(
    readonly name: string,
    readonly id: number,
  ) {}

  /** What `at` is set to, to get here through the dispatch. */
  get address(): Ast.Expression {
    this.entered = true;
    return t.numericLiteral(this.id);
  }
}

/** The variables that a machine has for its own use. The first four are its parameters. */
const REGISTERS = [
  "s", // The state.
  "saved", // The variables of a suspended call. `undefined` in a new one, `null` in a direct tail call.
  "start", // The offset at which the rule began.
  "value", // The answer to the request that was waiting.
  "at", // The label that the dispatch goes to.
  "request", // The parser that did not match.
  "checked", // A jump has stood in for a checked tail call.
  "loops", // The open iterators.
  "hops", // How many direct tail calls are on the JavaScript stack.
  // Only rules with `try` have the rest.
  "handler", // The label of the innermost `catch` or `finally`.
  "throwing", // It was an exception that led there,
  "error", // and this is what was thrown.
  "abandoning", // The rule has failed, and only its `finally` blocks still run.
] as const;
export type Register = (typeof REGISTERS)[number];

const HINTS = { temporaries: "part", caches: "constant", requests: "parser", operands: "operand" };

// Each label nests the code one block deeper, and parsers of JavaScript are recursive.
const MAX_LABELS = 400;

/**
 * Collects straight-line code with labels between. Each label ends a block that encloses all the
 * code before it, so a jump forwards is a plain `break`, and only one backwards needs the dispatch.
 */
export class Assembler {
  /** Variables that hold part of an expression. */
  readonly temporaries: string[] = [];
  /** Variables that keep a constant request from one call to the next. */
  readonly caches: string[] = [];
  /** Variables that hold a parser while it runs. */
  readonly requests: string[] = [];
  /** The parameters of the function that take the arguments of a direct tail call. */
  readonly operands: string[] = [];
  /** It is there if any request is written in place. */
  readonly locals: Locals | undefined;
  readonly state: StateCode;
  readonly used = new Set<Register>();
  /** Where a tail call of the rule to itself goes. */
  readonly restart: Label;
  private readonly registers: Record<Register, string>;
  private readonly machine: string;
  private readonly labels: Label[] = [];
  private labelCount = 0;
  private readonly blocks: Ast.Statement[][] = [];

  constructor(
    readonly facts: Facts,
    readonly names: Names,
  ) {
    this.registers = Object.fromEntries(
      REGISTERS.map((name) => [name, names.unique(name)]),
    ) as Record<Register, string>;
    this.machine = names.unique("machine");
    this.state = new StateCode(this.registers.s);
    this.locals = facts.shapes.size > 0 ? new Locals(this.state, facts.kind, names) : undefined;
    const top = this.label();
    top.entered = true;
    this.mark(top);
    this.restart = this.label();
  }

  get jumpsToSelf(): boolean {
    return [...this.facts.tailCalls.values()].some(({ isSelf }) => isSelf);
  }

  register(name: Register): Ast.Identifier {
    this.used.add(name);
    return t.identifier(this.registers[name]);
  }

  /** A call of a method of the rule, with registers or expressions as its arguments. */
  callRule(
    method: keyof Contract.BindingRule,
    ...args: (Register | Ast.Expression)[]
  ): Ast.Expression {
    const values = args.map((arg) => (typeof arg === "string" ? this.register(arg) : arg));
    return t.callExpression(js(`this.${method}`), values);
  }

  /** A member of the rule's open loops. */
  loops(
    member: keyof Contract.Loops,
    loops: Ast.Expression = this.register("loops"),
  ): Ast.Expression {
    return t.memberExpression(loops, t.identifier(member));
  }

  variable(kind: keyof typeof HINTS): Ast.Identifier {
    this[kind].push(this.names.unique(HINTS[kind]));
    return t.identifier(this[kind].at(-1)!);
  }

  add(code: Ast.Statement | Ast.Expression): void {
    const statement = t.isExpression(code) ? t.expressionStatement(code) : code;
    this.blocks.at(-1)!.push(withCaptures(statement, this.facts.captures));
  }

  /** The code with which the fast paths bring the state up to date, before anything else uses it. */
  syncing(): Ast.Statement[] {
    return statements(this.locals?.sync ?? "").body;
  }

  sync(): void {
    for (const statement of this.syncing()) this.add(statement);
  }

  /** Removes the code that has been added since the last label, and gives it. */
  takeBack(): Ast.Statement[] {
    return this.blocks.at(-1)!.splice(0);
  }

  /** Makes variables anew, as far as closures can tell. With `keeping`, their values stay. */
  renew(names: readonly string[], keeping = false): void {
    for (const name of names) {
      const cell = this.facts.captures.get(name)?.cell;
      const value = keeping ? t.identifier(name) : js`void 0`;
      if (cell) this.add(js`${t.identifier(cell)} = { value: ${value} }`);
    }
  }

  /** Assigns to a variable of ours, which must not lend its name to a function. */
  set(variable: Ast.Identifier, value: Ast.Expression): Ast.Identifier {
    const nameless = isAnonymousFunction(value)
      ? t.sequenceExpression([t.numericLiteral(0), value])
      : value;
    this.add(t.assignmentExpression("=", variable, nameless));
    return variable;
  }

  /** Evaluates an expression now, and gives what stands for its value later. */
  keep(value: Ast.Expression): Ast.Expression {
    const isFixed = t.isIdentifier(value)
      ? this.temporaries.includes(value.name)
      : t.isImmutable(value) && !t.isJSX(value);
    return isFixed ? value : this.set(this.variable("temporaries"), value);
  }

  label(): Label {
    return new Label(this.names.unique("label"), this.labelCount++);
  }

  mark(label: Label): void {
    if (this.labels.length === MAX_LABELS) throw new Unsupported("it is too long: split it up");
    label.marked = true;
    this.labels.push(label);
    this.blocks.push([]);
  }

  jump(label: Label, condition?: Ast.Expression): void {
    const code = label.marked
      ? this.dispatch(label.address)
      : t.breakStatement(t.identifier(label.name));
    this.add(condition ? t.ifStatement(condition, code) : code);
  }

  dispatch(address: Ast.Expression): Ast.Statement {
    return this.withPlace(address, t.continueStatement(t.identifier(this.machine)));
  }

  /** Leaves the machine, for what encloses it to deal with the status. */
  leave(condition?: Ast.Expression): void {
    const code = t.breakStatement(t.identifier(this.machine));
    this.add(condition ? t.ifStatement(condition, code) : code);
  }

  branch(test: Ast.Expression, then: () => void, otherwise?: (() => void) | null): void {
    const [skip, end] = [this.label(), this.label()];
    this.jump(skip, t.unaryExpression("!", test));
    then();
    if (otherwise) this.jump(end);
    this.mark(skip);
    if (!otherwise) return;
    otherwise();
    this.mark(end);
  }

  /** Leaves the machine unless the request just made has matched, and marks where to come back. */
  checkpoint(request?: Ast.Identifier, after = this.label()): void {
    const leave = this.withPlace(after.address, t.breakStatement(t.identifier(this.machine)));
    if (request)
      leave.body.unshift(t.expressionStatement(js`${this.register("request")} = ${request}`));
    this.add(t.ifStatement(js(this.state.hasFailed), leave));
    this.mark(after);
  }

  assemble(): Ast.Statement {
    const entries = this.labels
      .filter(({ entered }) => entered)
      .map(({ id, name }) =>
        t.switchCase(t.numericLiteral(id), [t.breakStatement(t.identifier(name))]),
      );
    const otherwise = t.switchCase(null, [t.breakStatement(t.identifier(this.machine))]);
    const code = this.labels.reduce<Ast.Statement[]>(
      (before, { name }, i) => [
        t.labeledStatement(t.identifier(name), t.blockStatement(before)),
        ...this.blocks[i],
      ],
      [t.switchStatement(this.register("at"), [...entries, otherwise])],
    );
    return t.labeledStatement(
      t.identifier(this.machine),
      t.forStatement(null, null, null, t.blockStatement(code)),
    );
  }

  private withPlace(address: Ast.Expression, jump: Ast.Statement): Ast.BlockStatement {
    const place = t.assignmentExpression("=", this.register("at"), address);
    return t.blockStatement([t.expressionStatement(place), jump]);
  }
}
