void module.require('./launch.cjs').loadProgram('migrate').program.work();
