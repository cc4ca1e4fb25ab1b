// `Number` takes longer than scanning a numeral does, for the 16 or 17 digits in which programs
// print their doubles.

/** So many digits always fit in a double. */
export const EXACT_DIGITS = 15;
/** 10^22 is the last power of ten that a double holds exactly. */
export const MOST_FAST_DIGITS = 22;

const POWERS = /* @__PURE__ */ Float64Array.from({ length: MOST_FAST_DIGITS + 1 }, (_, n) =>
  Number(`1e${n}`),
);
const SPLITTER = 2 ** 27 + 1;
const MARGIN = 2 ** -40;

/** What rounding lost from `a * b`, exactly: Dekker's product. */
function productError(a: number, b: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aLow * bLow - (a * b - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

/**
 * The double nearest to a numeral of `count` digits, `decimals` of them after the point. `high` is
 * its first `EXACT_DIGITS` digits and `low` the others. It gives NaN where that is too close to call.
 */
export function nearestDouble(high: number, low: number, count: number, decimals: number): number {
  const divisor = POWERS[decimals];
  if (count <= EXACT_DIGITS) return high / divisor;
  const shift = POWERS[count - EXACT_DIGITS];
  // The digits are exactly `whole + rest`.
  const whole = high * shift;
  const rest = productError(high, shift) + low;
  const sum = whole + rest;
  const quotient = sum / divisor;
  const remainder =
    sum - quotient * divisor - productError(quotient, divisor) + (rest - (sum - whole));
  const correction = remainder / divisor;
  const result = quotient + correction * (1 + MARGIN);
  return result === quotient + correction * (1 - MARGIN) ? result : NaN;
}
