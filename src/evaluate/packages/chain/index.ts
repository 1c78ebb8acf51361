// webpack-chain 1 to 6, rspack-chain and @berun/fluent-webpack.
import path from 'node:path';
import type { Origin } from '../../../source/source-file.js';
import type { Chain, ChainPart } from '../../../values/chain.js';
import { optionsOf } from '../../../values/choice.js';
import { itemOf, type Site, UNDEFINED, unknown, type Value } from '../../../values/value.js';
import { escape } from '../../escape.js';
import type { Machine } from '../../machine.js';
import { type Builtin, native } from '../../native.js';
import { declaredMajor } from '../../nearest-package.js';
import { membersOf } from './layout.js';
import { callOfMember, type Method, methodOf } from './methods.js';
import { type Builder, memberPart, newPart } from './parts.js';
import { toConfig } from './to-config.js';

const siteAt = (at?: Origin): Site | undefined => at && { file: at.file, node: at.node, kind: 'chain' };

export const chainPartOf = (value: Value): ChainPart | undefined =>
  value.kind === 'object' ? value.model?.chain : undefined;

function builderOf(m: Machine): Builder {
  const b: Builder = {
    m,
    attach(part) {
      const call = part.member && !part.member.item ? bound(b, part, part.member.key, callOfMember) : undefined;
      part.self.model = { name: 'chain', chain: part, call, member: (key) => memberOf(b, part, key) };
    },
  };
  return b;
}

function memberOf(b: Builder, part: ChainPart, key: string): Value | undefined {
  const property = part.chain.version === 1 && key === 'entries' ? 'entryPoints' : key;
  const member = membersOf(part.kind, part.chain).find((each) => each.property === property);
  if (member) return memberPart(b, part, member).self;
  if (key === 'store' || (key === 'options' && part.kind === 'config')) return part.self;
  if (key === 'then' || key === 'default' || key.startsWith('__')) return undefined;
  const method = methodOf(part, key);
  if (method) return native(b.m, (_, args, invocation) => bound(b, part, key, method)(args, invocation));
  const reason = `\`${key}\` of a chain is not modelled`;
  escape(b.m, [part.self], reason);
  return unknown(reason);
}

function bound(b: Builder, part: ChainPart, name: string, method: Method) {
  return (args: Value[], { at, items = args.map((arg) => itemOf(arg)) }: Parameters<Builtin>[2] = {}): Value => {
    const site = siteAt(at);
    const { when } = b.m;
    const result = method({ ...b, part, args, items, site }, args[0] ?? UNDEFINED, args[1] ?? UNDEFINED) ?? part.self;
    if (!site) return result;
    const calls = optionsOf(result).map(({ value }) => ({
      site,
      method: name,
      on: part,
      gives: chainPartOf(value),
      via: b.m.trail,
      when,
    }));
    site.call = calls.findLast(({ gives }) => gives?.site === site) ?? calls[0];
    part.chain.calls.push(...calls);
    return result;
  };
}

export function newChain(m: Machine, settings: Omit<Chain, 'calls'>, at?: Origin): ChainPart {
  return newPart(builderOf(m), { ...settings, calls: [] }, 'config', { site: siteAt(at) });
}

export const finishChain = (m: Machine, part: ChainPart): Value => toConfig(builderOf(m), part, part.site);

const webpackChain: Builtin = (m, _, { at }) =>
  newChain(m, { version: at && declaredMajor(path.dirname(at.file.path), 'webpack-chain') }, at).self;
const rspackChain: Builtin = (m, _, { at }) => newChain(m, { version: 'rspack' }, at).self;
const fluentWebpack: Builtin = (m, _, { at }) => newChain(m, { version: 5 }, at).self;

export const CHAIN_PACKAGES: Record<string, Record<string, Builtin>> = {
  'webpack-chain': { '': webpackChain },
  'webpack-chain/src/Config': { '': webpackChain },
  'rspack-chain': { '': rspackChain, RspackChain: rspackChain },
  '@berun/fluent-webpack': { '': fluentWebpack, Config: fluentWebpack },
};
