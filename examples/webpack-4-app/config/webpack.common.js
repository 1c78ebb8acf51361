const path = require('path');
const HtmlWebpackPlugin = require('html-webpack-plugin');

const INLINE_LIMIT = 4 * 1024;

module.exports = (styleLoader) => ({
  entry: './src/index.js',
  output: {
    path: path.resolve(__dirname, '../dist'),
    filename: '[name].[hash:8].js',
    publicPath: '/',
  },
  module: {
    rules: [
      { test: /\.css$/, loaders: [styleLoader, 'css-loader'] },
      // Small images are inlined to save requests.
      {
        test: /\.(png|svg)$/,
        loader: 'url-loader',
        options: { limit: INLINE_LIMIT, name: 'images/[name].[ext]' },
      },
    ],
  },
  plugins: [new HtmlWebpackPlugin({ title: 'Tide table' })],
});
