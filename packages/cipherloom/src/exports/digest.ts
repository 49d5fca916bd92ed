export { hash, hmac } from '@cipherloom/digest';
