/** PostCSS's own options, and switches for optimisations that cssnano's default preset leaves out. */
export const NOT_FOR_THE_PRESET = /^(map|parser|from|to|safe|autoprefixer|zindex|sourcemap|sourceMap)$/;
