;; Copies UTF-8 sixteen bytes at a time and replaces ASCII characters on the way. It knows no rule of XML:
;; simd-copy.ts loads the tables. After a change, run "npm run build:wasm".
;;
;; Memory:   0  two bitmaps of the stop bytes, below 0x80 and from there on: by low nibble, a bit for each high one
;;          32  by byte, the length of its replacement, or 0 for none
;;         288  by ASCII byte, eight bytes for its replacement
;;        1312  the end of the output
(module
  (memory (export "memory") 5)

  ;; Stops at the first stop byte without a replacement, and returns where it is. It stores the end of the output.
  (func (export "copy") (param $from i32) (param $to i32) (result i32)
    (local $bytes v128) (local $low v128) (local $stops i32) (local $byte i32) (local $length i32)
    (loop $next
      (local.set $bytes (v128.load (local.get $from)))
      (v128.store (local.get $to) (local.get $bytes))
      ;; The top bit stays in the index, since a swizzle gives 0 for an index past 15. So one bitmap answers.
      (local.set $low (v128.and (local.get $bytes) (i8x16.splat (i32.const 0x8f))))
      (local.set $stops
        (i8x16.bitmask
          (i8x16.ne
            (v128.const i64x2 0 0)
            (v128.and
              (v128.or
                (i8x16.swizzle (v128.load (i32.const 0)) (local.get $low))
                (i8x16.swizzle (v128.load (i32.const 16)) (v128.xor (local.get $low) (i8x16.splat (i32.const 0x80)))))
              (i8x16.swizzle
                (v128.const i8x16 1 2 4 8 16 32 64 128 1 2 4 8 16 32 64 128)
                (i8x16.shr_u (local.get $bytes) (i32.const 4)))))))
      (if (i32.eqz (local.get $stops))
        (then
          (local.set $from (i32.add (local.get $from) (i32.const 16)))
          (local.set $to (i32.add (local.get $to) (i32.const 16)))
          (br $next)))

      (local.set $from (i32.add (local.get $from) (i32.ctz (local.get $stops))))
      (local.set $to (i32.add (local.get $to) (i32.ctz (local.get $stops))))
      (local.set $byte (i32.load8_u (local.get $from)))
      (local.set $length (i32.load8_u offset=32 (local.get $byte)))
      (if (local.get $length)
        (then
          (i64.store (local.get $to) (i64.load offset=288 (i32.shl (local.get $byte) (i32.const 3))))
          (local.set $from (i32.add (local.get $from) (i32.const 1)))
          (local.set $to (i32.add (local.get $to) (local.get $length)))
          (br $next))))
    (i32.store (i32.const 1312) (local.get $to))
    (local.get $from)))
