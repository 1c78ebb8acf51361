// A certain answer of `explain` is the answer of webpack's own matcher.
import path from 'node:path';
import { expect, test } from 'vitest';
import { type Env, ENVS, explainer, load, ROOT, runText } from '../support/evaluate.js';
import { randomFrom, seeds } from '../support/random.js';
import { generateConfig, RESOURCES } from './generate.js';

const ISSUER = 'src/index.js';

const MATCHERS = {
  4(rules) {
    const ruleSet = new (load('webpack4/lib/RuleSet'))(rules);
    return (file, query, fragment) =>
      ruleSet
        .exec({ ...requestFor(file), resourceQuery: query + fragment || undefined })
        .map((effect) => (effect.enforce ? { ...effect, type: `use-${effect.enforce}` } : effect));
  },
  5(rules) {
    compiler ??= load('webpack')({ module: { defaultRules: [] } });
    compiler.options.module.rules = rules;
    const { ruleSet } = compiler.createNormalModuleFactory();
    return (file, resourceQuery, resourceFragment) =>
      ruleSet.exec({ ...requestFor(file), resourceQuery, resourceFragment });
  },
};
let compiler;

function requestFor(file: string) {
  const resource = path.join(ROOT, file);
  return { resource, realResource: resource, issuer: path.join(ROOT, ISSUER) };
}

function webpackAnswers(text: string, env: Env, major: number) {
  const match = MATCHERS[major](runText(text, env).module.rules);
  return RESOURCES.map((resource) => {
    const [, file, query, fragment] = /^([^?]*)([^#]*)(.*)$/.exec(resource);
    const effects = match(file, query, fragment);
    const values = (type) => effects.filter((effect) => effect.type === type).map((effect) => effect.value);
    const loaders = ['use-post', 'use', 'use-pre'].flatMap(values).map(({ loader }) => loader.split('?')[0]);
    return { resource, loaders, type: values('type').at(-1) ?? null };
  });
}

const brief = ({ resource, loaders, type }) => ({ resource, loaders: loaders.map(({ name }) => name), type });

test.each([4, 5])('with a full scenario, every answer is certain and is that of webpack %i', (major) => {
  let withLoaders = 0;
  for (const seed of seeds(150)) {
    const random = randomFrom(seed);
    const text = generateConfig(random, major);
    const vars = random.pick(...ENVS);
    const explain = explainer(text, { major, issuer: ISSUER, scenario: { vars, assumeUnset: true } });
    const answers = RESOURCES.flatMap(explain);
    const shown = `seed ${seed} ${JSON.stringify(vars)}\n${text}`;
    expect(answers.map(brief), shown).toEqual(webpackAnswers(text, vars, major));
    expect(answers.filter(({ certain }) => !certain).map(brief), shown).toEqual([]);
    withLoaders += answers.filter(({ loaders }) => loaders.length > 0).length;
  }
  expect(withLoaders).toBeGreaterThan(seeds(150).length);
});

test.each([4, 5])('with no scenario, an answer is certain just when webpack %i gives it on every branch', (major) => {
  for (const seed of seeds(40)) {
    const text = generateConfig(randomFrom(seed), major);
    const truths = ENVS.map((env) => webpackAnswers(text, env, major));
    RESOURCES.flatMap(explainer(text, { major, issuer: ISSUER })).forEach((answer, at) => {
      const distinct = new Set(truths.map((each) => JSON.stringify(each[at])));
      const shown = `seed ${seed} ${answer.resource}\n${text}`;
      if (answer.certain) expect([...distinct], shown).toEqual([JSON.stringify(brief(answer))]);
      else expect(distinct.size, shown).toBeGreaterThan(1);
    });
  }
});
