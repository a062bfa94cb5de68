// Measures one side in a process of its own: node side.mjs '["requests", "trip", "msw", 1]'
const [file, name, ...args] = JSON.parse(process.argv[2]);
const figure = await (await import(`./sides/${file}.mjs`))[name](...args);
process.stdout.write(JSON.stringify(figure), () => process.exit());
