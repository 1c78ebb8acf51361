const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const OptimizeCssAssetsPlugin = require('optimize-css-assets-webpack-plugin');
const TerserPlugin = require('terser-webpack-plugin');
const merge = require('webpack-merge');
const common = require('./webpack.common');

module.exports = merge(common(MiniCssExtractPlugin.loader), {
  mode: 'production',
  optimization: {
    minimizer: [new TerserPlugin({ cache: true }), new OptimizeCssAssetsPlugin()],
  },
  plugins: [new MiniCssExtractPlugin()],
});
