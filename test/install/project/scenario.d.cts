declare function scenario(cipherloom: unknown): Promise<string>;
export = scenario;
