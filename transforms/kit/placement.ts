// Where a key goes that takes over from a plugin, so that exactly the same configs and branches get it.
import type { NewValue } from '../../src/edit/code.js';
import { literalOf } from '../../src/edit/containers.js';
import type { Position } from '../../src/edit/editor.js';
import { ValueEditor } from '../../src/edit/value-editor.js';
import type { Test } from '../../src/evaluate/evaluation.js';
import type { Context, MigrationEditor, WholeConfig } from '../../src/migrate/transform.js';
import { EditRefused } from '../../src/source/errors.js';
import type { Origin } from '../../src/source/source-file.js';
import { contains } from '../../src/source/syntax.js';
import { entriesOf } from '../../src/values/entries.js';
import { and, any, asWritten, type Guard, implies, NEVER } from '../../src/values/guard.js';
import type { ObjectValue, Option } from '../../src/values/value.js';
import { CERTAIN, type Condition, conditionAt } from './carried-condition.js';

export interface Spot {
  /** An object literal that is a config, or a part of one. */
  literal: ObjectValue;
  condition: Condition;
}

/** The branches on which each config is to have the key. A config that is not named must not get it. */
export type Wants = Map<WholeConfig, Guard>;

/** The conditions that a config's files test. */
export const testsOf = ({ evaluations }: Context, config: WholeConfig): Test[] =>
  evaluations.find(({ configs }) => configs.includes(config))?.tests ?? [];

/** The branches on which the config exists. */
export const branchesOf = (config: WholeConfig): Guard => asWritten(config.when);

/** The literals that a config is merged from, each with the branches on which it goes in. */
export function literalsOf(config: WholeConfig): Option<ObjectValue>[] {
  const collect = (value: ObjectValue, when: Guard, depth: number): Option<ObjectValue>[] => [
    ...(value.origin?.node.type === 'ObjectExpression' ? [{ value, when }] : []),
    ...(depth < 16 ? (value.parts ?? []) : []).flatMap((part) =>
      collect(part.value, and(when, asWritten(part.when)), depth + 1),
    ),
  ];
  return collect(config.value, branchesOf(config), 0).filter(({ when }) => when !== NEVER);
}

/** The branches on which a config has one of the spots' literals in it. */
export const coverageOf = (config: WholeConfig, spots: Pick<Spot, 'literal'>[]): Guard =>
  any(
    literalsOf(config).flatMap(({ value, when }) =>
      spots.some(({ literal }) => literal.origin?.node === value.origin?.node) ? when : [],
    ),
  );

/** The literal written in the config's own file, where there is one. */
export const ownLiteralOf = ({ value }: WholeConfig): ObjectValue | undefined =>
  value.origin?.node.type === 'ObjectExpression' && (value.origin.node.properties.length > 0 || !value.parts)
    ? value
    : literalOf(value);

/** Tries the literal that holds `near`, then each config's own. Configs in `exempt` will override the key anyway. */
export function findSpots(
  context: Context,
  wants: Wants,
  near: Origin[],
  exempt: WholeConfig[] = [],
): Spot[] | undefined {
  const spotIn = (literal: ObjectValue | undefined, ignored: WholeConfig[]): Spot | undefined => {
    const at = literal?.origin;
    if (!literal || !at) return undefined;
    const occasions = context.configs
      .filter((config) => !ignored.includes(config))
      .flatMap((config) =>
        literalsOf(config)
          .filter(({ value }) => value.origin?.node === at.node)
          .map(({ value, when }) => ({
            tests: testsOf(context, config),
            via: value.via,
            given: when,
            wanted: wants.get(config) ?? NEVER,
          })),
      );
    const condition = conditionAt(at, occasions);
    return condition && { literal, condition };
  };
  const spots: Spot[] = [];
  for (const [config, wanted] of wants) {
    const covers = (some: Spot[]): boolean => implies(and(wanted, branchesOf(config)), coverageOf(config, some));
    if (covers(spots)) continue;
    const holder = literalsOf(config).findLast(({ value: { origin } }) =>
      near.some(({ file, node }) => file === origin?.file && contains(origin.node, node)),
    )?.value;
    const own = ownLiteralOf(config);
    const spot = [spotIn(holder, []), spotIn(own, exempt)].find((each) => each && covers([each]));
    if (!spot) return undefined;
    spots.push(spot);
  }
  return spots;
}

/** Whether the key can be written there with no condition. */
export const isCertain = ({ condition }: Spot): boolean => condition === CERTAIN;

/** Beside `plugins` when that is written in the literal, and never where a spread would override it. */
export function besidePlugins(literal: ObjectValue): Position {
  const { origin } = literal;
  const properties = origin?.node.type === 'ObjectExpression' ? origin.node.properties : [];
  const afterSpreads = properties.slice(properties.findLastIndex(({ type }) => type === 'SpreadElement') + 1);
  return { before: entriesOf(literal, 'plugins').find(({ site }) => afterSpreads.some((node) => node === site?.node)) };
}

/** Sets a key in this very literal. What it spreads or what is merged with it may serve other configs too. */
export function setIn(
  edit: MigrationEditor,
  literal: ObjectValue,
  path: string,
  value: NewValue,
  position: Position,
): void {
  edit.set({ ...literal, parts: undefined }, path, value, position);
}

/** Sets a key in the literal that only this config has. */
export function setOwn(edit: MigrationEditor, config: WholeConfig, path: string, value: NewValue): void {
  const literal = ownLiteralOf(config) ?? config.value;
  setIn(edit, literal, path, value, besidePlugins(literal));
}

export type Apply = (edit: MigrationEditor) => void;

class Trial extends ValueEditor implements MigrationEditor {
  needs(): void {}
  releases(): void {}
}

/** Whether the editor would take a change, for choosing between a neat rewrite and a fallback. */
export function canWrite(apply: Apply): boolean {
  try {
    apply(new Trial());
    return true;
  } catch (error) {
    if (error instanceof EditRefused) return false;
    throw error;
  }
}
