// Preloaded into an app's server, whose GraphQL then goes to the test that each request came from.
import { register } from './transports/register/install';

register();
