/** For a field that holds an address, a key or a name, which a browser must not improve. */
export const AS_TYPED = { autoComplete: 'off', autoCapitalize: 'none', spellCheck: false };
