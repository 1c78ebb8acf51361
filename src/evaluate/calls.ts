import { derive, optionsOf } from '../values/choice.js';
import { objectsIn } from '../values/entries.js';
import { ALWAYS, LimitExceeded, NEVER, newFact } from '../values/guard.js';
import {
  type External,
  type Invocation,
  isOpaque,
  reasonOf,
  UNDEFINED,
  unknown,
  type Unknown,
  type Value,
} from '../values/value.js';
import { deepCopy } from './builtins/keys.js';
import { looksLikeConfig } from './config-shape.js';
import { anyRound, codeOf, escape } from './escape.js';
import { addToHostRule, callOnHostValues, itemOfHost } from './hosts/host-rules.js';
import { type Machine, OutOfSteps } from './machine.js';
import { NotModelled } from './native.js';
import { leavesArgumentsAlone, modelOf } from './packages/index.js';

export function call(m: Machine, callee: Value, args: Value[], invocation: Invocation = {}): Value {
  if (m.when === NEVER) return UNDEFINED;
  if (callee.kind === 'function')
    return callee.origin
      ? callOnHostValues(callee, args, invocation)
      : callModel(m, () => callee.invoke(args, invocation), args, invocation);
  if (callee.kind === 'external') return callExternal(m, callee, args, invocation);
  if (callee.kind === 'choice') return m.each(callee, (form) => call(m, form, args, invocation));
  if (callee.kind === 'unknown') return callUnknown(m, callee, args, invocation);
  if (callee.kind === 'object' && callee.model?.call) return callee.model.call(args, invocation);
  m.throw(unknown('it was thrown', invocation.at));
  return unknown('what is called is not a function', invocation.at);
}

/** `JSON` or `Object`, which no call changes. */
const isNamespace = (value: Value): boolean => value.kind === 'object' && value.rest?.when === ALWAYS && !value.origin;

function callModel(m: Machine, run: () => Value, args: Value[], { at, self = UNDEFINED }: Invocation): Value {
  const { when, depth, trail, thrown } = m;
  try {
    return run();
  } catch (error) {
    if (!(error instanceof LimitExceeded) || (error instanceof OutOfSteps && depth > 0)) throw error;
    Object.assign(m, { when, depth, trail, thrown });
    escape(m, [isNamespace(self) ? UNDEFINED : self, ...args], error.message, at);
    const holdsConfig = args.some((arg) => objectsIn(arg).some(looksLikeConfig));
    // Else it is one unknown value, which says why wherever it matters.
    const isLost = holdsConfig || error instanceof OutOfSteps;
    return { ...(isLost ? m.giveUp(error.message, at, holdsConfig || undefined) : unknown(error.message, at)), args };
  }
}

const CHANGING_METHOD = /^(push|pop|shift|unshift|splice|reverse|sort|fill|forEach|find|map|filter)$/;

function callExternal(m: Machine, callee: External, args: Value[], invocation: Invocation): Value {
  const { at, isNew = false } = invocation;
  const identity = { name: `${callee.identity.name}(…)` };
  const result: External = {
    // Adding keys after a spread is twenty times as slow in Node 20.
    kind: 'external',
    package: callee.package,
    request: callee.request,
    importedAt: callee.importedAt,
    path: [],
    owner: undefined,
    // `extract` reads its arguments at once, so later changes to them do not reach its result.
    call: { callee, args: callee.path.at(-1) === 'extract' ? args.map((arg) => deepCopy(m, arg)) : args, isNew },
    identity,
    origin: at,
  };
  m.calls.push({ value: result, when: m.when });
  const model = modelOf(callee);
  const { when } = m;
  try {
    if (model) return callModel(m, () => model(m, args, invocation), args, invocation);
  } catch (error) {
    if (!(error instanceof NotModelled)) throw error;
    m.when = when;
  }
  if (callee.owner && CHANGING_METHOD.test(callee.path.at(-1) ?? '')) {
    callee.owner.identity.changed ??= `${callee.identity.name} is called`;
  }
  if (!leavesArgumentsAlone(callee, isNew)) handOver(m, callee, args, invocation);
  return result;
}

const MAX_KEPT = 4;

const PURE_METHOD = /\.(includes|indexOf|startsWith|endsWith|match|toLowerCase|toUpperCase|trim|slice|split|toString)$/;

function callUnknown(m: Machine, callee: Unknown, args: Value[], invocation: Invocation): Value {
  const constants = args.flatMap((arg) => (arg.kind === 'primitive' ? [JSON.stringify(arg.value)] : []));
  const result = { ...unknown(callee.reason, invocation.at), args, host: callee.host };
  // What is picked from a host's rules is still among them.
  if (/\.(filter|find|flat|flatMap|slice)$/.test(callee.identity.name))
    result.identity = itemOfHost(callee)?.identity ?? result.identity;
  // Asking `process.argv.includes('-p')` twice gives one answer.
  if (constants.length === args.length && PURE_METHOD.test(callee.identity.name)) {
    return { ...result, identity: derive(callee, `(${constants.join(', ').replaceAll('"', "'")})`) };
  }
  if (!addToHostRule(m, callee, invocation)) handOver(m, callee, args, invocation);
  return result;
}

/** Code that cannot be read may change what it is given, call the functions among it, and throw. */
function handOver(m: Machine, callee: Unknown | External, args: Value[], { at, self }: Invocation): void {
  const { name } = callee.identity;
  const given: Value[] = [];
  for (const { value } of args.flatMap((arg) => optionsOf(arg, m.when))) {
    if (value.kind !== 'function') {
      if (value.kind !== 'primitive') given.push(value);
      continue;
    }
    const supplied = [1, 2, 3].map(
      (position) =>
        (position === 1 && callee.kind === 'unknown' && itemOfHost(callee)) ||
        unknown(reasonOf(callee), undefined, `argument ${position} from ${name}`),
    );
    m.only(newFact('branch', `${name} calls back`), () => {
      given.push(
        anyRound(m, codeOf(m, value), () =>
          call(m, value, supplied, { self: unknown(reasonOf(callee), undefined, 'this') }),
        ),
      );
    });
  }
  if (self && !isOpaque(self) && self.kind !== 'function' && !isNamespace(self)) given.push(self);
  const kept = callee.kind === 'external' ? (m.handed.get(callee.package) ?? []) : [];
  if (callee.kind === 'external') m.handed.set(callee.package, [...new Set([...kept, ...given])].slice(-MAX_KEPT));
  escape(m, [...given, ...kept], `it is handed to ${name}, which may change it`, at);
  m.mayThrow(`${name}()`);
}
