const ZEROS = '00'.repeat(15);
const ONES = 'ff'.repeat(15);
const R_OF_TEN = '01000000000000000400000000000000';
const DATA_OF_ELEVEN = `e33594d7505e43b900000000000000003394d7505e4379cd0100000000000000${ZEROS}00`;

/** Key, message and tag from RFC 8439: section 2.5.2, then vectors 5 to 11 of appendix A.3, which probe the carries. */
export const POLY1305_ANSWERS: readonly (readonly [key: string, data: string, tag: string])[] = [
  [
    '85d6be7857556d337f4452fe42d506a80103808afb0db2fd4abff6af4149f51b',
    '43727970746f6772617068696320466f72756d2052657365617263682047726f7570',
    'a8061dc1305136c6c22b8baf0c0127a9',
  ],
  [`02${ZEROS}00${ZEROS}`, `ff${ONES}`, `03${ZEROS}`],
  [`02${ZEROS}ff${ONES}`, `02${ZEROS}`, `03${ZEROS}`],
  [`01${ZEROS}00${ZEROS}`, `ff${ONES}f0${ONES}11${ZEROS}`, `05${ZEROS}`],
  [`01${ZEROS}00${ZEROS}`, `ff${ONES}fb${'fe'.repeat(15)}${'01'.repeat(16)}`, `00${ZEROS}`],
  [`02${ZEROS}00${ZEROS}`, `fd${ONES}`, `fa${ONES}`],
  [`${R_OF_TEN}00${ZEROS}`, `${DATA_OF_ELEVEN}01${ZEROS}`, '14000000000000005500000000000000'],
  [`${R_OF_TEN}00${ZEROS}`, DATA_OF_ELEVEN, `13${ZEROS}`],
];
