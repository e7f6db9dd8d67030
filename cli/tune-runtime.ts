// Imported first, for what it does to the process.

// Or graphql makes checks on every field that are meant for development.
process.env.NODE_ENV ??= 'production';
