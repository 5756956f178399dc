// `require('otel-severity/llevel')` is the class itself, as with the original.
import Llevel from './index.js';

export = Llevel;
