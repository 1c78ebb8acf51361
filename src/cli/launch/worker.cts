void module.require('./launch.cjs').loadProgram().work();
