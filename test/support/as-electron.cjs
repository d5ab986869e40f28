// Desktop VS Code forks servers in Electron started as Node. This is what libraries can see of that.
process.versions.electron = '34.5.1';
process.env.ELECTRON_RUN_AS_NODE = '1';
