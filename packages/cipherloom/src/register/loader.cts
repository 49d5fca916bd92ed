type Loader = {
  substitutes(): typeof import('../node-crypto/substitutes/index.ts');
  /** A file of this package. An ES module has no way to tell that also works as CommonJS. */
  file(): string;
};

const loader: Loader = {
  substitutes: () => require('../node-crypto/substitutes/index.ts'),
  file: () => __filename,
};

export = loader;
