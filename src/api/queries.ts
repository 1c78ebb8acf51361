import path from 'node:path';
import type { ModuleOptions } from 'webpack';
import { USE_KEYS } from '../rules/use-items.js';
import { formsIn, insertOnce, isList, isObject, replaceForm, seenAt, toList } from './data.js';
import { allRulesIn, folderOf, includesAll, isForFile, loadersIn, loadersOf, type Placed } from './matching.js';
import type { Configuration, OneOrMany, RuleList, RuleSetRule, RuleSetUseItem, UseItem } from './types.js';
import { changeUses, type PlacedUse, usesOf } from './use-list.js';

export type RuleInput = Configuration | ModuleOptions | RuleList | undefined;
export type UseItemInput = RuleInput | RuleSetRule;

export interface UseItemQuery {
  /** With a list, all must match. */
  loader?: OneOrMany<string>;
}

/** Either field matching is enough. */
export interface RuleQuery extends UseItemQuery {
  /** A path, an ending such as `.css`, or what `path.format` takes. With a list, all must match. */
  file?: OneOrMany<string | path.FormatInputPathObject>;
}

function rulesUnder(input: unknown): Placed[] {
  return formsIn(input).flatMap((form) => {
    if (isList(form)) return allRulesIn(form);
    if (!isObject(form)) return [];
    if (seenAt(form, 'module')) return rulesUnder(form.module);
    // webpack 1 kept its rules in `module.loaders`; in a rule, that key lists loaders.
    const legacy = seenAt(form, 'test') || seenAt(form, 'rules') ? [] : allRulesIn(form.loaders);
    return [...allRulesIn(form.rules), ...allRulesIn(form.oneOf), ...legacy];
  });
}

function ruleTest({ file, loader }: RuleQuery): (placed: Placed) => boolean {
  const files = toList(file).map((each) => (typeof each === 'string' ? each : path.format(each)));
  return (placed) =>
    (loader !== undefined && includesAll(loadersOf(placed.rule), loader, folderOf(placed.rule))) ||
    (files.length > 0 && files.every((each) => isForFile(placed, each)));
}

export function findRules(input: RuleInput, query: RuleQuery): RuleSetRule[] {
  return rulesUnder(input)
    .filter(ruleTest(query))
    .map(({ rule }) => rule);
}

export function firstRule(input: RuleInput, query: RuleQuery): RuleSetRule | undefined {
  return rulesUnder(input).find(ruleTest(query))?.rule;
}

function atRule(input: RuleInput, query: RuleQuery, change: (list: unknown[], index: number) => void): boolean {
  const match = rulesUnder(input).find(ruleTest(query));
  if (match) change(match.list, match.index);
  return match !== undefined;
}

export function insertBeforeRule(input: RuleInput, query: RuleQuery, ...rules: RuleSetRule[]): boolean {
  return atRule(input, query, (list, index) => insertOnce(list, index, rules));
}

export function insertAfterRule(input: RuleInput, query: RuleQuery, ...rules: RuleSetRule[]): boolean {
  return atRule(input, query, (list, index) => insertOnce(list, index + 1, rules));
}

export function replaceRule(input: RuleInput, query: RuleQuery, ...rules: RuleSetRule[]): boolean {
  const match = rulesUnder(input).find(ruleTest(query));
  if (match) replaceForm(match.list, match.index, match.rule, rules);
  return match !== undefined;
}

export function deleteRule(input: RuleInput, query: RuleQuery): boolean {
  return replaceRule(input, query);
}

function matchingUses(input: UseItemInput, { loader }: UseItemQuery): PlacedUse[] {
  const own = isObject(input) && !seenAt(input, 'module') && USE_KEYS.some((key) => seenAt(input, key)) ? [input] : [];
  return [...own, ...rulesUnder(input).map(({ rule }) => rule)]
    .flatMap((rule) => usesOf(rule))
    .flatMap((use) => formsIn(use.item).map((item) => ({ ...use, item })))
    .filter(({ item, rule }) => includesAll(loadersIn(item), loader, folderOf(rule)));
}

export function findUseItems(input: UseItemInput, query: UseItemQuery): UseItem[] {
  return matchingUses(input, query).map(({ item }) => item as UseItem);
}

export function firstUseItem(input: UseItemInput, query: UseItemQuery): UseItem | undefined {
  return findUseItems(input, query)[0];
}

function atUse(input: UseItemInput, query: UseItemQuery, change: (list: unknown[], use: PlacedUse) => void): boolean {
  const [match] = matchingUses(input, query);
  if (match) changeUses(match, (list) => change(list, match));
  return match !== undefined;
}

export function insertBeforeUseItem(input: UseItemInput, query: UseItemQuery, ...items: RuleSetUseItem[]): boolean {
  return atUse(input, query, (list, { index }) => insertOnce(list, index, items));
}

export function insertAfterUseItem(input: UseItemInput, query: UseItemQuery, ...items: RuleSetUseItem[]): boolean {
  return atUse(input, query, (list, { index }) => insertOnce(list, index + 1, items));
}

export function replaceUseItem(input: UseItemInput, query: UseItemQuery, ...items: RuleSetUseItem[]): boolean {
  return atUse(input, query, (list, { index, item }) => replaceForm(list, index, item, items));
}

export function deleteUseItem(input: UseItemInput, query: UseItemQuery): boolean {
  return replaceUseItem(input, query);
}
