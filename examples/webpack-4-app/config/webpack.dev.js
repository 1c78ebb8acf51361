const webpack = require('webpack');
const merge = require('webpack-merge');
const common = require('./webpack.common');

module.exports = merge(common('style-loader'), {
  mode: 'development',
  devtool: 'cheap-module-eval-source-map',
  devServer: {
    contentBase: './public',
    port: 3000,
  },
  plugins: [new webpack.NamedModulesPlugin()],
});
