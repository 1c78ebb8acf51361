// Configs in every layout that the editor has to respect.
import fc from 'fast-check';

export const styles = fc.record({
  quote: fc.constantFrom("'", '"'),
  indent: fc.constantFrom('  ', '    ', '\t'),
  eol: fc.constantFrom('\n', '\r\n'),
  semicolon: fc.constantFrom(';', ''),
  trailingComma: fc.boolean(),
  list: fc.constantFrom('lines', 'lines', 'spaced', 'comma-first', 'cuddled', 'inline'),
});

const useSpec = fc.record({ form: fc.constantFrom('string', 'object', 'options', 'query'), extra: fc.boolean() });

export const ruleSpecs = fc.array(
  fc.record({
    uses: fc.array(useSpec, { minLength: 1, maxLength: 3 }),
    holder: fc.constantFrom('list', 'list', 'bare', 'loader', 'chain', 'variable'),
    place: fc.constantFrom('inline', 'inline', 'inline', 'variable', 'helper', 'spread', 'pushed'),
    multiline: fc.boolean(),
    sideEffects: fc.boolean(),
    comment: fc.constantFrom('', '', 'above', 'beside', 'block'),
  }),
  { minLength: 1, maxLength: 4 },
);

export function configSource(specs, style) {
  const { indent: unit, semicolon } = style;
  const nested = (text) => text.replace(/\n(?=.)/g, `\n${unit}`);

  function list(open, items, close, multiline) {
    const layout =
      !multiline || items.length === 0 ? 'inline' : style.list === 'cuddled' && open === '{' ? 'lines' : style.list;
    const pad = open === '{' ? ' ' : '';
    if (layout === 'inline' || layout === 'cuddled')
      return open + pad + items.map(({ text }) => text).join(', ') + pad + close;
    const lines = items.map(({ text, comment, note }, at) => {
      const isLast = at === items.length - 1;
      const above =
        { above: `${unit}// ${note}\n`, block: `${unit}/*\n${unit} * ${note}\n${unit} */\n` }[comment] ?? '';
      const start = layout === 'comma-first' && at > 0 ? `${unit.replace(/ {2}$/, '')}, ` : unit;
      const comma = layout !== 'comma-first' && (!isLast || style.trailingComma) ? ',' : '';
      return above + start + nested(text) + comma + (comment === 'beside' ? ` // ${note}` : '');
    });
    return `${open}\n${lines.join(layout === 'spaced' && open === '[' ? '\n\n' : '\n')}\n${close}`;
  }
  const object = (fields, multiline) =>
    list(
      '{',
      fields.filter(Boolean).map((text) => ({ text })),
      '}',
      multiline,
    );

  const before = [];
  const pushed = [];
  const items = specs.flatMap((spec, at) => {
    const ending = `e${at}`;
    const names = spec.uses.map((_, index) => `${ending}-${index}-loader`);
    const options = ({ extra }) => object(["mode: 'slow'", extra && "level: 'high'"], spec.multiline && extra);
    const request = (use, index) =>
      names[index] + (use.form === 'query' ? `?mode=slow${use.extra ? '&level=high' : ''}` : '');
    const uses = spec.uses.map((use, index) =>
      use.form === 'object' || use.form === 'options'
        ? object(
            [`loader: '${names[index]}'`, use.form === 'options' && `options: ${options(use)}`],
            spec.multiline && use.extra,
          )
        : `'${request(use, index)}'`,
    );
    const useList = list(
      '[',
      uses.map((text) => ({ text })),
      ']',
      spec.multiline && uses.length > 1,
    );
    if (spec.holder === 'variable') before.push(`const ${ending}Use = ${useList}`);
    const [first] = spec.uses;
    const loaders = {
      list: [`use: ${useList}`],
      bare: [`use: ${uses[0]}`],
      loader: [`loader: '${request(first, 0)}'`, first.form === 'options' && `options: ${options(first)}`],
      chain: [`loader: '${spec.uses.map(request).join('!')}'`],
      variable: [`use: ${ending}Use`],
    }[spec.holder];
    const rule = object(
      [`test: /\\.${ending}$/`, ...loaders, spec.sideEffects && 'sideEffects: false'],
      spec.multiline,
    );
    if (spec.place === 'variable') before.push(`const ${ending} = ${rule}`);
    if (spec.place === 'helper') before.push(`const ${ending} = () => (${rule})`);
    if (spec.place === 'spread') before.push(`const ${ending} = [${rule}]`);
    if (spec.place === 'pushed') pushed.push(`config.module.rules.push(${rule})`);
    const text = { inline: rule, variable: ending, helper: `${ending}()`, spread: `...${ending}` }[spec.place];
    return text ? [{ text, comment: spec.comment, note: `note ${ending} rule` }] : [];
  });
  const config = object(["mode: 'none'", `module: ${object([`rules: ${list('[', items, ']', true)}`], true)}`], true);
  const statements = [...before, `const config = ${config}`, ...pushed, 'module.exports = config'];
  return `${statements.map((statement) => statement + semicolon).join('\n\n')}\n`
    .replaceAll("'", style.quote)
    .replaceAll('\n', style.eol);
}
