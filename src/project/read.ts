export { isRecord, listFolder, readJson, readText } from '../source/read.js';
