/** Each old hook of html-webpack-plugin with its successor, and the members of its argument that are gone or have changed. */
export const HTML_HOOKS = new Map<string, [string, RegExp]>([
  ['htmlWebpackPluginBeforeHtmlGeneration', ['beforeAssetTagGeneration', /\bchunks\b/]],
  ['htmlWebpackPluginBeforeHtmlProcessing', ['afterTemplateExecution', /\bassets\b/]],
  ['htmlWebpackPluginAlterAssetTags', ['alterAssetTagGroups', /\b(head|body|chunks)\b/]],
  ['htmlWebpackPluginAfterHtmlProcessing', ['beforeEmit', /\bassets\b/]],
  ['htmlWebpackPluginAfterEmit', ['afterEmit', /\.html\b/]],
]);
