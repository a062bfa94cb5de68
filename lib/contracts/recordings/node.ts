// Importing this lets `useRecording` take a path.
import type * as files from './node-file';
import { recordingFiles } from './store';

recordingFiles.open = (file) => (require('./node-file') as typeof files).openFile(file);
recordingFiles.modeFromEnvironment = () => process.env.QUERYMOCK_RECORD;
