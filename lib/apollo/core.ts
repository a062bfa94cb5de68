// What `querymock/apollo` needs of the rest of the library. Other files of the link import only its
// types, so that a test file whose mocks all fit does not load it.
export { usageError } from '../messages/options';
export { LinkRecorder, reportUnsupported } from './recorder';
export { setQueryMock } from './tie';
