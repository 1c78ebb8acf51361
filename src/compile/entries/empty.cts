// What a request leads to if the config maps it to `false` or ignores it.
module.exports = {};
