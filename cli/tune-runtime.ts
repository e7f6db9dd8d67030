// Imported first, for what it does to the process.
import { setFlagsFromString } from 'node:v8';

// Or graphql makes checks on every field that are meant for development.
process.env.NODE_ENV ??= 'production';

// On a machine with memory to spare, V8 lets the heap grow to four times what is in use.
setFlagsFromString('--heap-growing-percent=60');
