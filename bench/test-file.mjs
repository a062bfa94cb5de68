// A test file in a fresh process, with no warm-up: node test-file.mjs LIBRARY TESTS
import { libraries } from './libraries.mjs';
import { roundTrip } from './measure.mjs';

const [library, tests] = process.argv.slice(2);
const { start, mock, send, stop } = await libraries[library]();
for (let test = 0; test < Number(tests); test++) {
  start();
  for (let id = 0; id < 5; id++) mock(`User${id}`, id);
  for (let id = 0; id < 3; id++) await roundTrip(send, `User${id}`, id);
  stop();
}
