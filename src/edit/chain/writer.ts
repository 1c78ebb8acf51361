// Changes to what a chain builds, written as chain calls.
import type { Node } from '@babel/types';
import { madeByHost, unseenIn } from '../../evaluate/packages/chain/parts.js';
import type { Origin } from '../../source/source-file.js';
import { contains, startOf } from '../../source/syntax.js';
import { type ChainCall, type ChainPart, isLegacy, isWithin, ownerOf } from '../../values/chain.js';
import { entriesOf } from '../../values/entries.js';
import { NEVER } from '../../values/guard.js';
import type { ArrayValue, Entry, Site } from '../../values/value.js';
import { code, expression, type Fields, isFields, type NewValue } from '../code.js';
import type { Position, Target } from '../editor.js';
import { addStatements, addToFunction, blockOf, parameterOf } from '../function-body.js';
import { constructionIn, opened } from '../structure.js';
import { isEntry, isOrigin, refuse } from '../targets.js';
import type { Recorder } from '../recorder.js';
import {
  alwaysRuns,
  footholdAt,
  footholdFor,
  isShared,
  lastCallGiving,
  linkAfter,
  pathBetween,
  statementOf,
  touches,
} from './places.js';
import {
  memberFor,
  namesIn,
  type NewStep,
  pluginArguments,
  shapeOf,
  spellFields,
  spellItem,
  type Spelling,
  spellSet,
} from './spell.js';
import { isDiscarded, memberOfStep, type Step, stepsTo, wholeChain } from './steps.js';
import { unlinkCall, unlinkPart } from './unlink.js';

export const callOf = (target: Target): ChainCall | undefined => {
  const origin = isEntry(target) ? target.site : isOrigin(target) ? target : target.origin;
  return (origin as Site | undefined)?.call;
};

/** The part that a target stands for as a whole. */
export function partOf(target: Target): ChainPart | undefined {
  const call = callOf(target);
  const value = isEntry(target) ? target.value : isOrigin(target) ? undefined : target;
  const isWhole = !isEntry(target) || target.name !== undefined || !target.site;
  if (!isWhole) return undefined;
  if ((value?.kind === 'object' || value?.kind === 'array') && value.chain) return value.chain;
  if (call?.on.kind === 'plugin' && call.method === 'use') return call.on;
  // Versions 1 and 2 make a loader or a plugin in one call, which returns their owner.
  if (call && call.gives === call.on && (call.method === 'loader' || call.method === 'plugin')) {
    const list = call.on.members.get(call.method === 'loader' ? 'use' : 'plugins');
    return list?.slots.find(({ site }) => site?.node === call.site.node)?.part;
  }
  return call?.gives?.name !== undefined && call.gives !== call.on && call.method !== 'end' ? call.gives : undefined;
}

const step = (name: string, ...args: NewValue[]): NewStep => ({ name, args, depth: 0 });
const rootOf = (part: ChainPart): ChainPart => (part.parent ? rootOf(part.parent) : part);
const isInRule = (part: ChainPart | undefined): boolean => !!part && (part.name !== undefined || isInRule(part.parent));

/** Writes steps that start from `part` as a statement of their own. */
function writeStatement(edit: Recorder, part: ChainPart, steps: NewStep[], foothold = footholdFor(part)): void {
  if (foothold) {
    const statement = statementOf(part.chain, foothold.expression, pathBetween(foothold.part, part), steps);
    return addStatements(edit, foothold.statement, foothold.side, [statement]);
  }
  const root = rootOf(part);
  const name = root.site && parameterOf(root.site, part.chain.host?.key);
  const statement = (config: string): NewValue =>
    statementOf(part.chain, expression(config), pathBetween(root, part), steps);
  if (root.site && name) return addToFunction(edit, root.site, [statement(name)]);
  if (!addMiddleware(edit, root, statement)) refuse(part.site ?? root.site, 'No statement can be added to this chain.');
}

/** Gives Neutrino's `use` list a last function, with this statement. Returns false for any other chain. */
export function addMiddleware(
  edit: Recorder,
  { made, chain }: ChainPart,
  statement: (config: string) => NewValue,
): boolean {
  const settings = made?.kind === 'object' && chain.host?.key ? made.supplied?.hook.settings : undefined;
  if (settings) edit.append(settings, 'use', code`(neutrino) => ${blockOf([statement('neutrino.config')])}`);
  return settings !== undefined;
}

const writeAfter = (edit: Recorder, anchor: Origin, part: ChainPart, steps: NewStep[]): void =>
  void edit.operations.push(linkAfter(anchor, part, steps));

/** Goes on from a call on the part where there is one; a rule's members go on from the rule. */
function writeOn(edit: Recorder, part: ChainPart, steps: NewStep[], beside?: ChainCall): void {
  const entersPart = steps.some(({ depth }) => depth > 0);
  const call = beside?.gives === part ? beside : lastCallGiving(part, entersPart);
  if (call && (beside === call || isInRule(part) || !entersPart)) return writeAfter(edit, call.site, part, steps);
  const owner = ownerOf(part);
  if (!owner || part.name !== undefined || !isInRule(part)) return writeStatement(edit, part, steps);
  const inner = [...steps, step('end')].map((each) => ({ ...each, depth: each.depth + 1 }));
  writeOn(edit, owner, [...pathBetween(owner, part), ...inner]);
}

/** Identifies a part across evaluations of the same files. */
const keyOf = (part: ChainPart): string =>
  `${part.parent ? keyOf(part.parent) : part.site?.file.path}/${part.name === undefined ? part.member?.key : `${part.name}@${part.site && startOf(part.site.node)}`}`;

export function addToChain(edit: Recorder, part: ChainPart, fields: Fields, how: Spelling = {}, beside?: Entry): void {
  const near = beside && (callOf(beside) ?? callOf(beside.value));
  const spelling = { ...how, merges: how.merges && unseenIn(part) !== NEVER };
  if (part.kind === 'list' && part.parent && part.member)
    return addToChain(edit, part.parent, { [part.member.key]: fields }, how);
  if (part.kind === 'use' && isLegacy(part.chain) && part.site && fields.options !== undefined) {
    const last = (part.site.node as Step & { arguments: Node[] }).arguments.at(-1) as Node;
    return edit.insertBeside({ file: part.site.file, node: last }, 'after', fields.options);
  }
  // What takes the place of a conditional call stays under its condition.
  const branch = near && !alwaysRuns(near, part) ? footholdAt(near) : undefined;
  const slot = [keyOf(part), spelling.merges, how.clears, branch && startOf(branch.statement.node)].join();
  for (const key of Object.keys(fields)) edit.claims.add(`${keyOf(part)}/${key}`);
  edit.gather(slot, fields, (inner, all) => {
    const steps = Object.entries(all).map(([key, value]) => ({ key, value, member: memberFor(part, key, value) }));
    const own = Object.fromEntries(
      steps.filter(({ member }) => !member || isInRule(part)).map(({ key, value }) => [key, value]),
    );
    if (Object.keys(own).length > 0) writeOn(inner, part, spellFields(shapeOf(part), own, spelling), near);
    for (const { key, value, member } of steps) {
      if (!member || isInRule(part)) continue;
      for (const statement of statementsIn(spellFields(shapeOf(part), { [key]: value }, spelling))) {
        writeStatement(
          inner,
          part,
          statement,
          branch && isWithin(part, branch.part) ? branch : footholdFor(part.members.get(key) ?? part),
        );
      }
    }
  });
}

/** Each rule and each plugin gets a statement of its own. */
function statementsIn(steps: NewStep[]): NewStep[][] {
  const members = steps.slice(
    0,
    steps.findIndex(({ args }) => args),
  );
  const statements: NewStep[][] = [];
  steps.slice(members.length).forEach((each, at, all) => {
    const opensItem = each.depth === members.length && each.args && all[at + 1]?.depth === each.depth + 1;
    if (opensItem || statements.length === 0) statements.push([...members]);
    statements.at(-1)?.push(each);
  });
  return statements;
}

export function insertInChain(
  edit: Recorder,
  array: ArrayValue,
  list: ChainPart,
  value: NewValue,
  position: Position,
): void {
  const items = array.items.filter(({ spread }) => !spread);
  const side = position.before || position.first ? 'before' : 'after';
  const anchor = position.before ?? position.after ?? (position.first ? items[0] : undefined);
  if (list.kind === 'set') return insertInSet(edit, list, value, side, anchor, !position.before && !position.after);
  const owner = ownerOf(list) as ChainPart;
  const neighbour = partOf(anchor ?? (isInRule(list) ? items.at(-1) : undefined) ?? array) ?? list;
  const given = [...edit.claims].flatMap((claim) => claim.split(`${keyOf(list)} named `)[1] ?? []);
  const taken = [...namesIn(list).filter((name) => !edit.claims.has(`${keyOf(list)} freed ${name}`)), ...given];
  const spell = (order: NewStep[] = []): NewStep[] => {
    const steps = spellItem(shapeOf(list), value, taken, undefined, order);
    edit.claims.add(`${keyOf(list)} named ${taken.at(-1)}`);
    return steps;
  };
  if (neighbour.name === undefined) {
    return isInRule(list) ? writeOn(edit, owner, spell()) : writeStatement(edit, owner, spell(), footholdFor(list));
  }
  const isOrdered = list.slots.some(({ part }) => part.order.entries.size > 0) || madeByHost(neighbour) !== NEVER;
  const isOnce = list.slots.filter(({ part }) => part === neighbour).length === 1;
  const namer = neighbour.site?.call;
  const write =
    namer && isOnce && !isOrdered && (anchor || alwaysRuns(namer, list)) && placeBeside(edit, namer, neighbour, side);
  if (write) return write(spell());
  const steps = spell(anchor || isOrdered ? [step(side, neighbour.name)] : []);
  const last = lastCallGiving(owner, true);
  const isLatest =
    last && !list.chain.calls.slice(list.chain.calls.indexOf(last) + 1).some((call) => touches(call, list));
  if (last && isLatest && isInRule(list)) writeAfter(edit, last.site, owner, steps);
  else writeStatement(edit, owner, steps, footholdFor(list));
}

/** Items stand in the order in which they are first named, so a new one is named next to its neighbour. */
function placeBeside(
  edit: Recorder,
  namer: ChainCall,
  item: ChainPart,
  side: 'before' | 'after',
): ((steps: NewStep[]) => void) | undefined {
  const { file } = namer.site;
  const owner = namer.on;
  const whole = wholeChain(namer.site);
  const { calls } = item.chain;
  const others = item.parent?.slots.filter(
    ({ part, site }) => part !== item && site?.file === file && contains(whole.node, site.node),
  );
  const foothold = isInRule(owner) || others?.length ? undefined : footholdAt(namer);
  if (foothold && isWithin(owner, foothold.part) && foothold.statement.node.type === 'ExpressionStatement') {
    return (steps) => writeStatement(edit, owner, steps, { ...foothold, side });
  }
  if (side === 'before')
    return (steps) => writeAfter(edit, { file, node: memberOfStep(namer.site.node as Step).object }, owner, steps);
  const later = stepsTo(whole.node).steps.filter((each) => contains(each, namer.site.node));
  const made = later.flatMap((node) => calls.slice(calls.indexOf(namer)).find(({ site }) => site.node === node) ?? []);
  const back = made.find(({ gives }) => gives === owner);
  if (back) return (steps) => writeAfter(edit, back.site, owner, steps);
  const ends: NewStep[] = [];
  for (let part = made.at(-1)?.gives; part !== owner; part = ownerOf(part)) {
    if (!part || !isDiscarded(whole)) return undefined;
    ends.push({ ...step('end'), leaves: part });
  }
  return (steps) =>
    writeAfter(edit, whole, owner, [...ends.map((end, at) => ({ ...end, depth: ends.length - at })), ...steps]);
}

function insertInSet(
  edit: Recorder,
  set: ChainPart,
  value: NewValue,
  side: string,
  anchor: Entry | undefined,
  atEdge: boolean,
): void {
  const call = anchor && callOf(anchor);
  if (anchor?.site?.kind === 'element' && !atEdge) return edit.insertBeside(anchor.site, side as 'before', value);
  if (call?.method === 'add' && !atEdge) {
    const node = side === 'after' ? call.site.node : memberOfStep(call.site.node as Step).object;
    return writeAfter(edit, { file: call.site.file, node }, set, [step('add', value)]);
  }
  if (!atEdge) refuse(anchor?.site, 'Nothing can be put beside this item of a chain.');
  if (isLegacy(set.chain) && set.parent?.kind === 'rule')
    return addToChain(edit, set.parent, { [set.member?.key ?? '']: [value] });
  writeOn(edit, set, side === 'before' ? [step('prepend', value)] : spellSet([value]));
}

export function removeFromChain(edit: Recorder, part: ChainPart): void {
  // What the hook did to a part of the host's goes with the part.
  if (unlinkPart(edit, part) && madeByHost(part) === NEVER)
    return void (part.parent && edit.claims.add(`${keyOf(part.parent)} freed ${part.name}`));
  const list = part.name === undefined ? undefined : part.parent;
  if (list) return writeStatement(edit, list, [step('delete', part.name)]);
  if (part.members.size > 0 || !part.parent) refuse(part.site, 'This part of the chain cannot be removed as a whole.');
  writeStatement(edit, part, [step('clear')]);
}

export function replaceInChain(edit: Recorder, part: ChainPart, value: NewValue): void {
  const data = opened(value);
  if (part.name === undefined && part.parent && part.member) {
    const isGone = madeByHost(part) === NEVER && unlinkPart(edit, part);
    return addToChain(edit, part.parent, { [part.member.key]: value }, { clears: !isGone });
  }
  if (part.kind === 'plugin') return replacePlugin(edit, part, value);
  const fields = isFields(data) ? data : part.kind === 'use' && !Array.isArray(data) ? { loader: value } : undefined;
  const { made } = part;
  if (!fields || made?.kind !== 'object') return refuse(part.site, 'This cannot be written as chain calls.');
  if (madeByHost(part) !== NEVER && part.kind === 'rule') {
    refuse(
      part.site,
      "This rule is the host's own, and only the changes to it are written here.",
      'Delete it, then insert the new one.',
    );
  }
  const { loader, options, ...others } = fields;
  const wanted: Fields =
    part.kind === 'rule' && loader !== undefined ? { ...others, use: [{ loader, options }] } : fields;
  for (const entry of entriesOf(made)) {
    if (wanted[entry.key] === undefined && (entry.site || partOf(entry))) edit.remove(entry);
  }
  if (unseenIn(part) !== NEVER && wanted.options === undefined) writeOn(edit, part, [step('delete', 'options')]);
  for (const [key, field] of Object.entries(wanted)) if (field !== undefined) edit.set(made, [key], field);
}

function replacePlugin(edit: Recorder, part: ChainPart, value: NewValue): void {
  const calls = part.chain.calls.filter(({ on }) => on === part);
  const uses = calls.filter(({ method }) => method === 'use');
  const [use] = uses;
  if (!use || uses.length > 1 || calls.some(({ method }) => method === 'tap' || method === 'init')) {
    refuse(use?.site ?? part.site, "This plugin's arguments are put together in several places.");
  }
  if (isShared(use) && !constructionIn(value)) refuse(use.site, 'This call makes several plugins.');
  unlinkCall(edit, use);
  writeAfter(edit, use.site, part, [step('use', ...pluginArguments(part.chain, value))]);
}
