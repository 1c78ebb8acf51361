// Stands in for style-loader and the loaders that extract CSS: it gives a CSS module's names, and adds no styles.
import type { LoaderContext } from 'webpack';

module.exports = {
  pitch(this: LoaderContext<{ format: string; hasLocals: boolean }>, remaining: string): string {
    const { format, hasLocals } = this.query as { format: string; hasLocals: boolean };
    if (!hasLocals) return format === 'module' ? 'export default {};' : 'module.exports = {};';
    const request = JSON.stringify(`!!${remaining}`);
    const locals = `const { default: list = css, ...named } = css;
const locals = Array.isArray(list) ? list.locals || (list === css ? {} : named) : { ...named, ...list };`;
    if (format === 'module')
      return `import * as css from ${request};\n${locals}\nexport * from ${request};\nexport default locals;`;
    return `const css = require(${request});\n${locals}
module.exports = Object.defineProperties({ ...locals }, { __esModule: { value: true }, default: { value: locals } });`;
  },
};
