const { transform, toJscodeshift } = module.require('./load-natively.cjs')('jscodeshift-transform');

module.exports = transform;
module.exports.default = transform;
module.exports.transform = transform;
module.exports.toJscodeshift = toJscodeshift;
