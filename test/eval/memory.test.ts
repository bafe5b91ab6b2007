import { create, reads } from './reading';

const ONE = create('&r', 1);
const ARRAY = create('r', 'sizeof r / sizeof r[0]');
const VECTOR = create('r.data()', 'r.size()');

describe('reading C', () => {
  reads(
    [
      ['designated', '3', `Ref r = {.layout = 2, .attachment = 3}; ${ONE}`],
      ['index designators', '0,4,5', `Ref r[] = {[1] = {4}, {5}}; ${ARRAY}`],
      ['nested designators', '0,7', `Ref r[2] = {[1].attachment = 7}; ${ARRAY}`],
      ['elided braces', '1,3', `Ref r[] = {1, 2, 3, 2}; ${ARRAY}`],
      ['a compound literal', '6,7', create('(Ref[]){{6, 2}, {7, 2}}', 2)],
      ['memset', '0,1', `Ref r[2]; memset(r, 0, sizeof r); r[1].attachment++; ${ARRAY}`],
      ['bzero', '0', `Ref r; bzero(&r, sizeof r); ${ONE}`],
      ['memcpy', '4,5', `Ref s[2] = {{4}, {5}}, r[2]; memcpy(r, s, sizeof(s)); s[0].attachment = 9; ${ARRAY}`],
      [
        'a running count',
        '1,2 | 2',
        `Ref r[4]; int k = 0; if (a) r[k++].attachment = 1; r[k++].attachment = 2; ${create('r', 'k')}`,
      ],
      ['a pointer that walks', '1,2', `Ref r[2], *p = r; p->attachment = 1; (++p)->attachment = 2; ${ARRAY}`],
      ['a write after the address is taken', '8', `Ref r = {1}, *p = &r; r.attachment = 8; ${create('p', 1)}`],
      ['enums and arithmetic', '6', `Ref r = {(B << 1) | (~0U & A) ^ 2}; ${ONE}`, 'enum { A = 2, B };'],
      [
        'a table of anonymous structs',
        '5',
        `Ref r = {table[B].slot}; ${ONE}`,
        'enum { A, B };\nstatic const struct { int slot; } table[2] = {[A] = {4}, [B] = {5}};',
      ],
      ['a table at file scope', '2,3', ARRAY, 'static Ref r[] = {{2}, {3}};'],
      [
        'a table that other code writes',
        '?,?',
        ARRAY,
        'static Ref r[2] = {{2}, {3}};\nvoid other(void) { r[0].attachment = 1; }',
      ],
      ['a mutable global', '?', `Ref r = {slot}; ${ONE}`, 'int slot = 3;'],
      ['an address given to unseen code', '?', `Ref r = {1}; adjust(&r); ${ONE}`],
      ['a value given to unseen code', '1', `Ref r = {1}; inspect(r); ${ONE}`],
      ['a write at an unknown index', '?,?', `Ref r[2] = {{1}, {2}}; r[n].attachment = 0; ${ARRAY}`],
      ['an escape at an unknown index', '?,?', `Ref r[2] = {{1}, {2}}; adjust(&r[n % 2].attachment); ${ARRAY}`],
      ['a local whose block has ended', 'dangling', `Ref *p; { Ref r = {1}; p = &r; } ${create('p', 1)}`],
      ['a static whose block has ended', '1', `const Ref *p; { static const Ref r = {1}; p = &r; } ${create('p', 1)}`],
    ],
    { name: 'main.c' },
  );
});

describe('reading containers', () => {
  reads([
    ['std::array with double braces', '1,2', `std::array<Ref, 2> r = {{{1}, {2}}}; ${VECTOR}`],
    ['a deduced std::array', '1,2', `std::array r{Ref{1}, Ref{2}}; ${VECTOR}`],
    ['std::to_array', '1,2', `auto r = std::to_array<Ref>({{1}, {2}}); ${VECTOR}`],
    ['a deduced std::to_array', '1,2', `auto r = std::to_array({Ref{1}, Ref{2}}); ${VECTOR}`],
    ['std::size and std::data', '1,2', `Ref r[] = {{1}, {2}}; ${create('std::data(r)', 'std::size(r)')}`],
    [
      'push_back copies',
      '1,2',
      `std::vector<Ref> r; Ref x{1}; r.push_back(x); x.attachment = 2; r.push_back(x); ${VECTOR}`,
    ],
    [
      'emplace_back and back',
      '4,5',
      `std::vector<Ref> r; r.emplace_back().attachment = 4; r.emplace_back(); r.back().attachment = 5; ${VECTOR}`,
    ],
    ['resize', '7,7,0', `std::vector<Ref> r(2, Ref{7}); r.resize(3); ${VECTOR}`],
    ['insert', '3,1,2', `std::vector<Ref> r{{1, 2}, {2, 2}}; r.insert(r.begin(), Ref{3}); ${VECTOR}`],
    [
      'insert of a range',
      '1,2,3',
      `std::vector<Ref> r{{1, 2}}, s{{2, 2}, {3, 2}}; r.insert(r.end(), s.begin(), s.end()); ${VECTOR}`,
    ],
    [
      'clear and pop_back',
      '2',
      `std::vector<Ref> r{{1, 2}}; r.clear(); r.push_back({2}); r.push_back({3}); r.pop_back(); ${VECTOR}`,
    ],
    ['a method that is not modelled', '…', `std::vector<Ref> r{{1, 2}, {2, 2}}; r.erase(r.begin() + n); ${VECTOR}`],
    ['an algorithm', '…', `std::vector<Ref> r{{1, 2}, {2, 2}}; std::reverse(r.begin(), r.end()); ${VECTOR}`],
    ['braces around what may be a vector', '…', `std::vector<Ref> r{target.references()}; ${VECTOR}`],
    ['braces around what may be an array', '?,?', `std::array<Ref, 2> r{target.references()}; ${VECTOR}`],
    ['braces around what may be a struct', '?', `Ref s{target.reference()}, r{s.layout}; ${ONE}`],
    ['erase', '2,3', `std::vector<Ref> r{{1, 2}, {2, 2}, {3, 2}}; r.erase(r.begin()); ${VECTOR}`],
    ['std::get', '1,5', `std::array<Ref, 2> r{{{1}, {2}}}; std::get<1>(r).attachment = 5; ${VECTOR}`],
    ['std::fill_n', '4,4,0', `std::vector<Ref> r(3); std::fill_n(r.data(), 2, Ref{4}); ${VECTOR}`],
    ['std::copy', '1,2', `std::array<Ref, 2> s{{{1}, {2}}}, r; std::copy(s.begin(), s.end(), r.begin()); ${VECTOR}`],
    [
      'std::move of a range',
      '1,2',
      `std::array<Ref, 2> s{{{1}, {2}}}, r{}; std::move(s.begin(), s.end(), r.begin()); ${VECTOR}`,
    ],
    [
      'std::for_each',
      '2,3',
      `std::array<Ref, 2> r{{{1}, {2}}}; std::for_each(r.begin(), r.end(), [](Ref &x) { x.attachment++; }); ${VECTOR}`,
    ],
    [
      'std::transform',
      '3,4',
      `uint32_t s[] = {3, 4}; std::vector<Ref> r; std::transform(s, s + 2, std::back_inserter(r), [](uint32_t i) { return Ref{i}; }); ${VECTOR}`,
    ],
    [
      'std::copy of an unknown range',
      '…',
      `std::vector<Ref> r; std::copy(all.begin(), all.end(), std::back_inserter(r)); ${VECTOR}`,
    ],
    ['a moved vector', '1', `std::vector<Ref> s{{1, 2}}; auto r = std::move(s); ${VECTOR}`],
    ['vectors in a vector', '5', `std::vector<std::vector<Ref>> s(2); s[1].push_back({5}); auto &r = s[1]; ${VECTOR}`],
    ['std::span', '1,2', `Ref s[] = {{1}, {2}}; std::span<const Ref> r = s; ${VECTOR}`],
    [
      'std::optional',
      ' | 3',
      `std::optional<Ref> r; if (a) r = Ref{3}; ${create('r ? &*r : nullptr', 'r.has_value()')}`,
    ],
    ["an engine's vector", '1,2', `SmallVector<Ref, 4> r; r.push_back({1}); r.push_back({2}); ${VECTOR}`],
    ["an engine's array", '1', `TArray<Ref> r; r.Add({1}); ${create('r.GetData()', 'r.Num()')}`],
    [
      'a pointer into a vector that grew',
      'dangling',
      `std::vector<Ref> r{{1, 2}}; auto *p = r.data(); r.push_back({2}); ${create('p', 1)}`,
    ],
    [
      'a pointer into what was reserved',
      '1',
      `std::vector<Ref> r; r.reserve(2); r.push_back({1}); auto *p = &r[0]; r.push_back({2}); ${create('p', 1)}`,
    ],
    ['a structured binding', '4', `Ref r{1}; auto &[slot, layout] = r; slot = 4; ${ONE}`],
    ['new', '0,2', `auto *r = new Ref[2](); r[1].attachment = 2; ${create('r', 2)}`],
    ['a reference given to unseen code', '?', `Ref r{1}; adjust(r); ${ONE}`],
    ['a const reference given to unseen code', '1', `Ref r{1}; inspect(r); ${ONE}`, 'void inspect(const Ref &r);'],
  ]);
});
