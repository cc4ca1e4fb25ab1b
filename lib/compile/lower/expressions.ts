import type { types as Ast } from "@babel/core";
import type { Assembler, Label } from "./assembler.js";
import { js, t } from "../read/babel.js";
import { lowerRequest } from "./requests.js";
import { bare, hasRequest, isAnonymousFunction, Unsupported } from "../read/syntax.js";

type Expression = Ast.Expression;
type Member = Ast.MemberExpression | Ast.OptionalMemberExpression;
type Call = Ast.CallExpression | Ast.OptionalCallExpression;

const isMember = (node: Ast.Node): node is Member =>
  t.isMemberExpression(node) || t.isOptionalMemberExpression(node);
const isLink = (node: Ast.Node): boolean =>
  t.isOptionalMemberExpression(node) || t.isOptionalCallExpression(node);
// webpack's minifier drops an assignment that stands before the two strict comparisons.
const isAbsent = (value: Expression): Expression => js`${value} == null`;

/** When the left operand of `&&`, `||` or `??` is already the answer. */
function decides(operator: string, left: Expression): Expression {
  return operator === "||"
    ? left
    : t.unaryExpression("!", operator === "&&" ? left : isAbsent(left));
}

/** Moves the requests out of expressions. What is evaluated before one is kept in a variable. */
export class Expressions {
  constructor(private readonly code: Assembler) {}

  /** Adds all the code of an expression whose value is not used. */
  evaluate(original: Expression): void {
    const node = bare(original);
    if (t.isYieldExpression(node))
      lowerRequest(this.code, node, (operand) => this.lower(operand), false);
    else this.code.add(this.lower(original));
  }

  /** Adds the code up to the last request in `original`, and gives what is left to evaluate. */
  lower(original: Expression): Expression {
    if (!hasRequest(original)) return original;
    const node = bare(original);
    switch (node.type) {
      case "YieldExpression":
        return lowerRequest(this.code, node, (operand) => this.lower(operand));
      case "UnaryExpression":
        if (node.operator === "delete") break;
        return { ...node, argument: this.lower(node.argument) };
      case "UpdateExpression":
        return { ...node, argument: this.lower(node.argument) };
      case "BinaryExpression": {
        if (t.isPrivateName(node.left)) break;
        const [left, right] = this.inOrder([node.left, node.right]);
        return { ...node, left, right };
      }
      case "LogicalExpression":
        return this.shortCircuit(node.operator, node.left, () => this.lower(node.right));
      case "ConditionalExpression":
        return this.conditional(node);
      case "SequenceExpression":
        for (const earlier of node.expressions.slice(0, -1)) this.evaluate(earlier);
        return this.lower(node.expressions.at(-1)!);
      case "AssignmentExpression":
        return this.assignment(node);
      case "ArrayExpression":
        return { ...node, elements: this.inOrder(node.elements) };
      case "ObjectExpression":
        return this.object(node);
      case "TemplateLiteral": {
        // Each part becomes a string before the next is evaluated.
        const blank = (): Ast.TemplateElement => t.templateElement({ raw: "" });
        const asText = (part: Expression): Expression =>
          t.templateLiteral([blank(), blank()], [part]);
        return { ...node, expressions: this.inOrder(node.expressions as Expression[], asText) };
      }
      case "NewExpression": {
        const [callee, ...args] = this.inOrder([node.callee, ...node.arguments]);
        return { ...node, callee, arguments: args } as Expression;
      }
      case "MemberExpression":
        return this.member(node);
      case "CallExpression":
        return this.call(node);
      case "OptionalMemberExpression":
      case "OptionalCallExpression":
        return this.chain(node);
    }
    throw new Unsupported(`it has a request inside a ${node.type}`);
  }

  /** Lowers operands that are evaluated from left to right. */
  inOrder<N extends Ast.Node | null>(
    nodes: readonly N[],
    convert = (value: Expression): Expression => value,
  ): N[] {
    const last = nodes.findLastIndex(hasRequest);
    return nodes.map((node, i) => {
      if (node === null || i > last) return node;
      const spread = t.isSpreadElement(node);
      let value = this.lower(spread ? node.argument : (node as Expression));
      if (i < last) value = this.code.keep(spread ? js`[...${value}]` : convert(value));
      return (spread ? t.spreadElement(value) : value) as N;
    });
  }

  private shortCircuit(operator: string, left: Expression, right: () => Expression): Expression {
    const { code } = this;
    const end = code.label();
    const result = code.set(code.variable("temporaries"), this.lower(left));
    code.jump(end, decides(operator, result));
    code.set(result, right());
    code.mark(end);
    return result;
  }

  private conditional({ test, consequent, alternate }: Ast.ConditionalExpression): Expression {
    const { code } = this;
    const result = code.variable("temporaries");
    code.branch(
      this.lower(test),
      () => code.set(result, this.lower(consequent)),
      () => code.set(result, this.lower(alternate)),
    );
    return result;
  }

  private assignment(node: Ast.AssignmentExpression): Expression {
    let target = bare(node.left) as Expression;
    if (t.isMemberExpression(target)) target = this.member(target, undefined, true);
    else if (hasRequest(target)) throw new Unsupported("it has a request inside a pattern");
    const assign = (value: Expression): Expression => ({
      ...node,
      operator: "=",
      left: target as Ast.LVal,
      right: value,
    });
    const operator = node.operator.slice(0, -1);
    if (operator === "") return assign(this.lower(node.right));
    if (["&&", "||", "??"].includes(operator)) {
      return this.shortCircuit(operator, target, () => assign(this.lower(node.right)));
    }
    const before = this.code.keep(target);
    return assign(t.binaryExpression(operator as "+", before, this.lower(node.right)));
  }

  private object(node: Ast.ObjectExpression): Expression {
    const last = node.properties.findLastIndex(hasRequest);
    const properties = node.properties.map((property, i) => {
      if (i > last) return property;
      if (t.isSpreadElement(property)) {
        const value = this.lower(property.argument);
        return t.spreadElement(i < last ? this.code.keep(js`({ ...${value} })`) : value);
      }
      let key = property.key as Expression;
      // A computed key becomes a string or a symbol before its value is evaluated.
      if (property.computed)
        key = this.code.keep(js`Reflect.ownKeys({ [${this.lower(key)}]: 0 })[0]`);
      if (t.isObjectMethod(property) || isAnonymousFunction(property.value))
        return { ...property, key };
      const value = this.lower(property.value as Expression);
      // Written out, the shorthand `{ __proto__ }` would set the prototype.
      if (property.shorthand) key = t.stringLiteral((key as Ast.Identifier).name);
      const computed =
        property.computed || (property.shorthand && t.isStringLiteral(key, { value: "__proto__" }));
      return t.objectProperty(key, i < last ? this.code.keep(value) : value, computed);
    });
    return { ...node, properties };
  }

  /** `end` is where an optional chain goes when it is cut off. `keepsBoth` keeps object and key. */
  private member(node: Member, end?: Label, keepsBoth = false): Ast.MemberExpression {
    if (t.isSuper(node.object)) throw new Unsupported("it uses super");
    let object = this.link(node.object, end);
    if (keepsBoth || node.optional || hasRequest(node.property)) object = this.code.keep(object);
    if (node.optional) this.code.jump(end!, isAbsent(object));
    let { property } = node;
    if (node.computed) property = this.lower(property as Expression);
    if (node.computed && keepsBoth) property = this.code.keep(property as Expression);
    return t.inherits(t.memberExpression(object, property, node.computed), node);
  }

  private call(node: Call, end?: Label): Expression {
    const callee = bare(node.callee) as Expression;
    if (t.isImport(callee) || (!end && isLink(callee)))
      throw new Unsupported("it has a request inside an unusual call");
    const waits = node.optional || node.arguments.some(hasRequest);
    const method = isMember(callee) ? this.member(callee, end, waits) : undefined;
    let target = method ?? this.link(callee, end);
    // What is left of a callee such as `(request, object.method)` must not become a method call.
    if (waits || (!method && isMember(bare(target)))) target = this.code.keep(target);
    if (node.optional) this.code.jump(end!, isAbsent(target));
    const args = this.inOrder(node.arguments) as Expression[];
    if (!method || !waits) return t.inherits(t.callExpression(target, args), node);
    return t.inherits(
      js`Reflect.apply(${target}, ${method.object}, ${t.arrayExpression(args)})`,
      node,
    );
  }

  private link(original: Expression, end: Label | undefined): Expression {
    let node = original;
    while (t.isTSNonNullExpression(node) && !node.extra?.parenthesized) node = node.expression;
    if (!end || !isLink(node) || node.extra?.parenthesized) return this.lower(original);
    return isMember(node) ? this.member(node, end) : this.call(node as Call, end);
  }

  private chain(node: Ast.OptionalMemberExpression | Ast.OptionalCallExpression): Expression {
    const { code } = this;
    const end = code.label();
    const result = code.set(code.variable("temporaries"), js`void 0`);
    code.set(result, isMember(node) ? this.member(node, end) : this.call(node, end));
    code.mark(end);
    return result;
  }
}
