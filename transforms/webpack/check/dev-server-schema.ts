import type { Schema } from '#kit/project';
import devServer5 from '../../generated/dev-server-5.json' with { type: 'json' };

const anything = (keys: string): Record<string, Schema> =>
  Object.fromEntries(keys.split(/\s+/).map((key) => [key, {}]));

const KEYS_OF_3 = `after allowedHosts before bonjour ca cert clientLogLevel compress contentBase contentBasePublicPath
  disableHostCheck features filename fs headers historyApiFallback host hot hotOnly http2 https index injectClient
  injectHot inline key lazy liveReload log logLevel logTime mimeTypes noInfo onListening open openPage overlay pfx
  pfxPassphrase port profile progress proxy public publicPath quiet reporter requestCert serveIndex serverSideRender
  setup sockHost sockPath sockPort socket staticOptions stats transportMode useLocalIp warn watchContentBase
  watchOptions writeToDisk`;

/** Major 5's own schema. Majors 4 and 6 are that with the keys in which they differ; of major 3, only the keys. */
export function devServerSchema(major: number): Schema {
  if (major <= 3) return { type: 'object', additionalProperties: false, properties: anything(KEYS_OF_3) };
  const schema: Schema = devServer5;
  const properties = { ...schema.properties };
  if (major >= 6) Object.assign(properties, anything('allowedOrigins'));
  if (major === 4) {
    Object.assign(
      properties,
      anything('http2 https magicHtml onAfterSetupMiddleware onBeforeSetupMiddleware proxy server'),
    );
    delete properties.app;
  }
  return { ...schema, properties };
}
