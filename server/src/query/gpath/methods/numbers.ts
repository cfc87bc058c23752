import { checkSize } from '../errors';
import { integerQuotient, negate } from '../values/arithmetic';
import { CONVERSIONS } from '../values/conversions';
import { BigDecimal, compareNumbers, Decimal, Real, toDecimal, toDouble, type Numeric } from '../values/numbers';
import { conversionMethods, method, type Methods } from './method';

function round(value: Numeric, places?: number): Numeric {
  if (value instanceof Real) {
    if (places === undefined) return CONVERSIONS.get('Long')!(new Real(Math.round(value.value)));
    return new Real(Math.floor(value.value * 10 ** places + 0.5) / 10 ** places, value.isFloat);
  }
  return toPlaces(value, places ?? 0, Decimal.ROUND_HALF_UP);
}

function toPlaces(value: Numeric, places: number, rounding: 1 | 4): BigDecimal {
  checkSize(Math.abs(places), 'digits');
  return new BigDecimal(toDecimal(value).value.toNearest(`1e${-places}`, rounding), places);
}

function truncate(value: Numeric, places = 0): Numeric {
  const truncated = toPlaces(value, places, Decimal.ROUND_DOWN);
  return value instanceof Real ? new Real(toDouble(truncated), value.isFloat) : truncated;
}

export const NUMBER_METHODS: Methods<Numeric> = {
  abs: method([], (value) => (compareNumbers(value, 0) < 0 ? negate(value) : value)),
  round: method(['int?'], round),
  trunc: method(['int?'], truncate),
  intdiv: method(['number'], integerQuotient),
  intValue: method([], CONVERSIONS.get('Integer')!),
  doubleValue: method([], CONVERSIONS.get('Double')!),
  ...conversionMethods('to', (value: Numeric, convert) => convert(value)),
};
