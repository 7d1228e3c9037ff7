import t from 'tap'
import { parseDate } from '#internal/lib/read/date'

const SPELLINGS = {
  '2024-03-05T00:00:00.000Z': [
    '2024-03-05',
    '2024/3/5',
    '2024.03.05',
    20240305,
    'March 5, 2024',
    '5 March 2024',
    ' mar. 5th 2024 ',
    'Tuesday, 5th of March, 2024',
    '05-Mar-2024',
    '5\u00a0March\u00a02024',
    '2024-03-05 12:00 am',
    new Date('2024-03-05'),
  ],
  '2024-03-05T14:30:00.000Z': [
    '2024-03-05T14:30:00Z',
    '2024-03-05T14:30',
    '2024/3/5 14:30:00',
    'March 5, 2024 at 2:30 p.m.',
    '5 March 2024, 2:30PM',
    '2024-03-05T20:00:00+05:30',
    '2024-03-05 09:30:00 -0500',
    '2024-03-06 00:30 +10',
    'Tue, 05 Mar 2024 09:30:00 EST',
    'Tue Mar 05 2024 15:30:00 GMT+0100 (Central European Standard Time)',
  ],
  '2024-03-05T14:00:00.120Z': ['2024-03-05T14:00:00.12Z', '2024-03-05 14:00:00.120999 UTC'],
  '2024-03-13T15:00:00.000Z': ['13/03/2024 3pm', '3/13/2024 15:00', '13.3.2024 15:00'],
  '2024-04-04T00:00:00.000Z': ['04/04/2024'],
  '0001-01-01T00:00:00.000Z': ['0001-01-01T00:00:00Z', '0001/1/1'],
}

t.test('each spelling is the same moment in every zone', async (t) => {
  for (const zone of ['Pacific/Kiritimati', 'America/Los_Angeles']) {
    process.env.TZ = zone
    for (const [moment, spellings] of Object.entries(SPELLINGS)) {
      for (const spelling of spellings) t.equal(parseDate(spelling).toISOString(), moment, String(spelling))
    }
  }
})

t.test('an ambiguous date is refused with both readings', async (t) => {
  t.throws(() => parseDate('03/04/2024', () => ({ file: 'oslo.md', line: 3, column: 7 })), {
    code: 'AMBIGUOUS_DATE',
    message: 'oslo.md:3:7  The date "03/04/2024" could be 3 April or March 4. Write it as 2024-04-03 or 2024-03-04.',
  })
})

t.test('nothing is guessed or rolled over', async (t) => {
  for (const value of [
    '2023-02-29',
    '2024-02-30T10:00:00Z',
    '2024-13-01',
    '13/13/2024',
    '0/5/2024',
    '2024-03-05 24:00',
    '2024-03-05 13:00 pm',
    '2024-03-05 10:00 IST',
    '2024-03-051',
    '3/4/24',
    '5 Marchy 2024',
    'March 2024',
    2024,
    1709596800,
    'soon',
    '',
    true,
    ['2024-03-05'],
    new Date(NaN),
  ]) {
    t.throws(() => parseDate(value, { file: 'a.md' }), { code: 'BAD_DATE', file: 'a.md' }, String(value))
  }
})

t.test('a dash may stand before the time', async (t) => {
  t.equal(parseDate('March 5, 2024 - 14:30').toISOString(), '2024-03-05T14:30:00.000Z')
})
