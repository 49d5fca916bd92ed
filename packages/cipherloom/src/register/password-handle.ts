// Node 20 still has `createCipher` and `createDecipher`, as properties that cannot be replaced. So the cure goes one
// level down, to the native handle that their objects pass every call to.
import { asOldCipher } from '../node-crypto/names.ts';
import { reportPassword } from '../node-crypto/wrappers/ciphers.ts';
import { type Host, mayAdd, type NodeFunction } from '../node-crypto/wrappers/wrap.ts';

type Methods = Record<string, NodeFunction>;

/** The private symbol under which an object keeps its handle: it is the first thing that `final` reads. */
function findHandleKey(prototype: Methods): PropertyKey {
  const keys: PropertyKey[] = [];
  function get(_: object, key: PropertyKey): object {
    keys.push(key);
    return { final() {} };
  }
  prototype.final.call(new Proxy({}, { get }));
  return keys[0];
}

/** No old cipher has a tag. A handle refuses by returning nothing, and Node makes the error. */
const asHandle = (cipher: Methods): object => ({
  update: cipher.update.bind(cipher),
  final: cipher.final.bind(cipher),
  setAutoPadding: cipher.setAutoPadding.bind(cipher),
  setAAD() {},
  getAuthTag() {},
  setAuthTag() {},
});

/** `Class` is Node's `Cipher` or `Decipher`, and `create` our function of the same direction. */
export function patchPasswordHandle(host: Host, Class: NodeFunction, create: NodeFunction): void {
  const handleKey = findHandleKey(Class.prototype);
  Object.defineProperty(Class.prototype, handleKey, {
    configurable: true,
    set(this: object, handle: Methods) {
      const useHandle = (value: object): object =>
        Object.defineProperty(this, handleKey, { value, writable: true, enumerable: true, configurable: true });
      const nodeInit = handle.init;
      handle.init = function init(name, password, ...rest) {
        reportPassword(host, create.name, name, init);
        if (asOldCipher(name) && mayAdd()) useHandle(asHandle(create(name, password)));
        else nodeInit.call(handle, name, password, ...rest);
      };
      useHandle(handle);
    },
  });
}
