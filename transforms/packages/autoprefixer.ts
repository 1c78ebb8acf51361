import {
  applyRows,
  definePackage,
  type Definite,
  formsAt,
  formsOf,
  objectsIn,
  optionsOf,
  type PackageChange,
} from '#kit';

const autoprefixerBrowsers: PackageChange = {
  in: '9.6',
  id: 'autoprefixer-browsers',
  description: "Renames autoprefixer's `browsers` to `overrideBrowserslist`.",
  run(context) {
    const plugins = optionsOf(context.uses('postcss-loader'))
      .flatMap((options) => [options, ...formsAt(options, 'postcssOptions').flatMap(resultsOf)])
      .flatMap((options) => formsAt(options, 'plugins').flatMap(resultsOf));
    const byName = plugins.flatMap((each) => formsAt(each, 'autoprefixer').flatMap(objectsIn));
    const called = plugins
      .flatMap((list) => (list.kind === 'array' ? list.items.flatMap(({ value }) => formsOf(value)) : []))
      .flatMap((form) => (form.kind === 'external' && form.package === 'autoprefixer' ? form : []));
    const all = [...optionsOf([...context.calls('autoprefixer'), ...called]), ...byName];
    applyRows(context, all, [{ key: 'browsers', to: 'overrideBrowserslist' }], "autoprefixer's");
  },
};

const resultsOf = (form: Definite): Definite[] => (form.kind === 'function' ? formsOf(form.invoke([])) : [form]);

export default definePackage('autoprefixer', {
  releases: [{ version: '10.7.1', node: '10', needs: { postcss: '>=8.1' } }],
  keep: { 5: '*' },
  changes: [autoprefixerBrowsers],
});
