import { expect } from 'chai';
import { resolvers } from 'graphql-scalars';
import { fakeSchema } from 'querymock/schema';
import { firstOf } from '../support/fakes.mjs';

function valuesOf(scalar, fields = 'value', declarations = `scalar ${scalar}`) {
  const sdl = `${declarations} type Query { rows: [Row] } type Row { ${fields.replace(/\w+/g, `$&: ${scalar}`)} }`;
  const fake = fakeSchema(sdl, { listLengths: { 'Query.rows': 40 } });
  return firstOf(fake)(`{ rows { ${fields} } }`).flatMap(Object.values);
}

describe('Generated scalars', () => {
  it('pass the parsers of all 71 of graphql-scalars, whatever the field is called', () => {
    expect(Object.keys(resolvers)).to.have.length(71);
    for (const [name, scalar] of Object.entries(resolvers)) {
      // Parsing a BigInt prints advice.
      const parse = /^(BigInt|Long)$/.test(name) ? BigInt : scalar.parseValue;
      for (const value of valuesOf(name, 'value id name price lat color'))
        expect(() => parse(value), `${name} ${JSON.stringify(value)}`).not.to.throw();
    }
  });

  const dateTime = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;
  for (const [names, form] of [
    ['ISO8601DateTime UTCDateTime timestamptz Datetime', dateTime],
    ['ISO8601Date date', /^\d{4}-\d\d-\d\d$/],
    ['timetz', /^\d\d:\d\d:\d\dZ$/],
    ['ISO8601Duration TimeSpan interval', /^PT\d+H\d+M$/],
    ['ObjectId MongoID', /^[\da-f]{24}$/],
    ['inet InternetAddress AWSIPAddress', /^(\d+\.){3}\d+$/],
    ['macaddr MacAddress', /^(\w\w:){5}\w\w$/],
    ['smallint Short UnsignedShort', /^\d{1,4}$/],
    ['numeric float8 int8 bigint BigFloat', /^[\d.]+$/],
    ['bytea', /^\\x[\da-f]+$/],
    ['ByteArray', /^[\w+/]+=*$/],
    ['uuid Uuid', /^[\da-f-]{36}$/],
    ['JSONString', /^\{".*"\}$/],
  ]) {
    it(`of ${names} have their servers' form`, () => {
      for (const name of names.split(' '))
        for (const value of valuesOf(name, 'value id')) expect(String(value), name).to.match(form);
    });
  }

  it('follow the server where two use one name', () => {
    const first = (name, declarations) => valuesOf(name, 'value', declarations)[0];
    expect(first('Time', 'scalar Time scalar JSONString')).to.match(/^[\d:]{8}$/);
    expect(first('Time', '"For example: 2021-03-09T14:58:50+00:00." scalar Time')).to.match(
      dateTime,
    );
    expect(first('Byte', '"Whole numeric values between 0 and 255." scalar Byte')).to.be.within(
      0,
      255,
    );
  });

  it('fit an Int that holds a far date', () => {
    for (const value of valuesOf('Int', 'expiresAt', '')) expect(value).to.be.within(2e9, 2 ** 31);
  });
});
