import type { SourceMap } from './protocol.js';

// In two pieces, or tools would take this file to have a map.
export const mapComment = (url: string): string => ['//#', `sourceMappingURL=${url}`].join(' ');

export const inlineMap = (map: SourceMap): string =>
  mapComment(`data:application/json;charset=utf-8;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`);
