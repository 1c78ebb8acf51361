import {
  applyRows,
  areTogether,
  code,
  copyOf,
  DEV_SERVER,
  type Entry,
  type Fields,
  formsOf,
  has,
  ifSet,
  type NewValue,
  objectsIn,
  type PackageChange,
  writtenTruth,
} from '#kit';
import { byKey, gather } from '../gather.js';
import { forEachServer } from '../servers.js';

const TLS_KEYS = ['key', 'cert', 'ca', 'pfx', 'pfxPassphrase', 'requestCert'];

/** `https` could be a flag or the certificate. */
function secureServer(https: Entry | undefined, type: string, loose: Fields): NewValue {
  const forms = formsOf(https?.value);
  const hasLoose = Object.keys(loose).length > 0;
  const plain = hasLoose ? { type, options: loose } : type;
  if (!https) return plain;
  if (forms.every(({ kind }) => kind === 'object')) return { type, options: copyOf(https) };
  if (forms.every(({ kind }) => kind === 'primitive'))
    return type === 'https' ? ifSet(https, plain, writtenTruth(https) === false ? undefined : 'http') : plain;
  return ifSet(https, { type, options: code`{ ...${copyOf(https)} }` }, 'http');
}

const tlsTransform: PackageChange = {
  in: '4.4',
  id: 'ds4-https',
  description: 'Turns `https`, `http2` and the certificate options into `server`.',
  versions: 'dev server 4 → 5',
  conditions: 'minor',
  run: forEachServer((context, { own, options }) => {
    const entries = own('https', 'http2', ...TLS_KEYS);
    const [first] = entries;
    if (!first) return;
    const { https, http2 } = byKey(entries);
    const message = '`https`, `http2` and their certificate options are now `server`.';
    if (!areTogether(entries) && entries.some(({ key }) => key !== 'https'))
      return context.manual(first, message, "Write `server: { type: 'https', options: { key, cert } }`.");
    const loose = Object.fromEntries(own(...TLS_KEYS).map((entry) => [entry.key.replace('pfxP', 'p'), copyOf(entry)]));
    const isSpdy = http2 !== undefined && writtenTruth(http2) !== false;
    const type = isSpdy && !context.plan.reaches(DEV_SERVER, 6) ? 'spdy' : 'https';
    const report = entries.some(({ key }) => TLS_KEYS.includes(key)) ? context.as('ds3-tls') : context;
    if (!areTogether(entries)) {
      for (const entry of entries)
        report.change(entry, message, (edit) =>
          edit.replaceEntry(entry, { server: secureServer(entry, 'https', {}) ?? 'http' }),
        );
    } else {
      const withoutSpdy = https && secureServer(https, 'https', loose);
      const value = http2 && isSpdy ? ifSet(http2, secureServer(https, type, loose), withoutSpdy) : withoutSpdy;
      report.change(first, message, (edit) =>
        gather(edit, options, entries, 'server', has(options, 'server') ? undefined : value),
      );
    }
    applyRows(context, objectsIn(https?.value), [{ key: 'cacert', to: 'ca' }]);
  }),
};

export const tls: PackageChange = {
  ...tlsTransform,
  facets: { 'ds3-tls': 'Moves `key`, `cert` and their like to `server.options`.' },
};
