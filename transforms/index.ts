import { defineCatalogue } from '#kit';
import { order } from './order.js';

export const catalogue = defineCatalogue(order);
