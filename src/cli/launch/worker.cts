void module.require('./launch.cjs').loadProgram({ isWorker: true }).work();
