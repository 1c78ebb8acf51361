import { definePackage } from '#kit';

export default definePackage('koa-webpack', {
  retired: "Use webpack-dev-middleware's `koaWrapper`.",
});
