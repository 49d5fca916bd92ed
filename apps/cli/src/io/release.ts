export { releasing } from 'cipherloom/migrate/io';
