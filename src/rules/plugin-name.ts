// The names that a plugin answers to. It loads no parser, so the runtime helpers share it.

export interface PluginName {
  package?: string;
  /** Its class, where that is known: an export's name, or the last step of the request. */
  className?: string;
}

/** `CopyPlugin`, `CopyWebpackPlugin` and `copy-webpack-plugin` are all `copy`. */
const stemOf = (name: string): string =>
  name
    .replace(/^.*\/|\.[cm]?js$/g, '')
    .toLowerCase()
    .replace(/webpack|plugin|[^a-z\d]/g, '');

export function isPluginNamed({ package: from, className }: PluginName, wanted: string): boolean {
  if (wanted === from) return true;
  // A scope tells a fork from the package that it was made of, and so does a package's full name.
  if (wanted.startsWith('@') || (from !== undefined && wanted.includes('-'))) return false;
  const stem = stemOf(wanted.replace(/^.*\./, ''));
  return stem !== '' && [className, from].some((name) => name !== undefined && stemOf(name) === stem);
}
