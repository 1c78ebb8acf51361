import { definePackage } from '#kit';

export default definePackage('node-sass', {
  lastNode: { 4: 14, 5: 15, 6: 16, 7: 17, 8: 19, 9: 20 },
});
