// A plugin for a shop's forum: assessments, an event and an action.
//   BEADLE_PLUGINS=./examples/plugins/shop.js npm start
const { createHash } = require('node:crypto');
const { mkdir, rm, writeFile } = require('node:fs/promises');
const { join } = require('node:path');

const ORDER_NUMBER = /\bORD-\d{6}\b/g;
const PURCHASES = 'user:eventCount(purchase)';

const couponFolder = () => process.env.SHOP_COUPONS ?? 'coupons';
const couponFile = (key) =>
  join(couponFolder(), `${createHash('sha256').update(key).digest('hex').slice(0, 24)}.json`);

/** @type {import('beadle/plugin').Plugin} */
module.exports = {
  name: 'shop',

  events: {
    user: [
      { name: 'purchase', description: 'The user bought something.', byDefault: true, adjusts: 'facts' },
    ],
  },

  assessments: [
    {
      name: 'shop',
      description: 'What a text has to do with the shop.',
      version: '1',
      about: null,
      cost: 1,
      load: (requests) => requests.map(({ submission }) => submission.content?.content ?? ''),
      attributes: {
        orderNumberCount: {
          type: 'NUMBER',
          description: 'Order numbers in the content, which should not be public.',
          measure(text) {
            const matches = Array.from(text.matchAll(ORDER_NUMBER), ({ 0: found, index }) => ({
              field: 'content',
              start: index,
              end: index + found.length,
              text: found,
            }));
            return { value: matches.length, matches };
          },
        },
      },
    },
    {
      name: 'shop',
      description: 'What a user has to do with the shop.',
      version: '1',
      about: 'user',
      cost: 4,
      needs: () => [PURCHASES],
      load: (requests) => requests.map(({ values }) => values[PURCHASES]),
      attributes: {
        isCustomer: {
          type: 'BOOLEAN',
          description: 'Whether the user has bought anything.',
          measure: (purchases) =>
            purchases === null ? { value: null, reason: 'Purchases are not known.' } : purchases > 0,
        },
      },
    },
  ],

  actions: {
    user: [
      {
        name: 'issueCoupon',
        description: 'Leaves a coupon for the shop to pick up, as a file in the folder SHOP_COUPONS.',
        settings: [{ name: 'percent', type: 'INTEGER', default: 5, description: 'The discount.' }],
        // It can run twice after a crash. Naming the file by the key makes that harmless.
        async perform({ key, targetId, settings }) {
          await mkdir(couponFolder(), { recursive: true });
          await writeFile(couponFile(key), JSON.stringify({ userId: targetId, percent: settings.percent }));
        },
        revert: ({ key }) => rm(couponFile(key), { force: true }),
      },
    ],
  },
};
