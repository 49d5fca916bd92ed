// Rewrites a kernel so that it reports every address that it uses and every condition that it tests.
import binaryen from 'assemblyscript/binaryen';

type Expression = string | Expression[];

function parse(text: string): Expression[] {
  const open: Expression[][] = [[]];
  for (const [token] of text.matchAll(/[()]|"[^"]*"|[^\s()]+/g)) {
    if (token === '(') open.push([]);
    else {
      const finished = token === ')' ? open.pop() : token;
      open.at(-1).push(finished);
    }
  }
  return open[0][0] as Expression[];
}

/** Which of an instruction's operands are addresses, lengths or conditions. An engine may branch for `select`. */
function revealed(name: string, operands: Expression[]): Expression[] {
  if (name === 'if' || /\.(load|store)/.test(name)) return operands.slice(0, 1);
  if (['br_if', 'br_table', 'select'].includes(name)) return operands.slice(-1);
  return name.startsWith('memory.') ? operands : [];
}

function print(expression: Expression): string {
  if (typeof expression === 'string') return expression;
  const operands = expression.filter((part) => Array.isArray(part) && part[0] !== 'result');
  const watched = revealed(expression[0] as string, operands);
  return `(${expression.map((part) => (watched.includes(part) ? `(call $note ${print(part)})` : print(part))).join(' ')})`;
}

/** Folds each value into the exported global `trace`, by FNV-1a. */
const NOTE = `
  (global $trace (export "trace") (mut i64) (i64.const 0))
  (func $note (param $value i32) (result i32)
    (global.set $trace
      (i64.mul (i64.xor (global.get $trace) (i64.extend_i32_u (local.get $value))) (i64.const 0x100000001b3)))
    (local.get $value))`;

export function traced(binary: Uint8Array): Uint8Array {
  const original = binaryen.readBinary(binary);
  const rewritten = binaryen.parseText(print([...parse(original.emitText()), NOTE]));
  rewritten.setFeatures(original.getFeatures());
  try {
    return rewritten.emitBinary();
  } finally {
    original.dispose();
    rewritten.dispose();
  }
}
