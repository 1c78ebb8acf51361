import { createRequire } from 'node:module';

/** A library that few runs need, and that is loaded when one first does. */
export function onDemand<Library>(name: string): () => Library {
  let library: Library | undefined;
  return () => (library ??= createRequire(import.meta.url)(name) as Library);
}
