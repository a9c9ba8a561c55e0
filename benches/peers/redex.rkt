#lang racket
;; The same Fibonacci under PLT Redex's build-derivations, which also gives a value-of tree.
;; `racket redex.rkt N cache|no-cache` prints the value, then the milliseconds it took.
(require redex/reduction-semantics)

(define-language letrec-language
  (e ::= integer x (diff e e) (is-zero e) (branch e e e) (call e e) (recursive x x e e))
  (v ::= integer boolean (procedure x e ρ))
  (ρ ::= empty (extend x v ρ) (extend-rec x x e ρ))
  (x ::= variable-not-otherwise-mentioned))

(define-metafunction letrec-language
  [(apply-env (extend x v ρ) x) v]
  [(apply-env (extend-rec x x_1 e ρ) x) (procedure x_1 e (extend-rec x x_1 e ρ))]
  [(apply-env (extend x_1 v ρ) x) (apply-env ρ x)]
  [(apply-env (extend-rec x_1 x_2 e ρ) x) (apply-env ρ x)])

;; One rule for `branch`, so that its test is derived once and not once for each outcome.
(define-judgment-form letrec-language
  #:mode (value-of I I O)
  [(value-of integer any integer)]
  [(value-of x any (apply-env any x))]
  [(value-of (diff any_1 any_2) any ,(- (term integer_1) (term integer_2)))
   (value-of any_1 any integer_1)
   (value-of any_2 any integer_2)]
  [(value-of (is-zero any_1) any ,(zero? (term integer)))
   (value-of any_1 any integer)]
  [(value-of (branch any_1 any_2 any_3) any any_v)
   (value-of any_1 any boolean)
   (value-of ,(if (term boolean) (term any_2) (term any_3)) any any_v)]
  [(value-of (call any_1 any_2) any any_v)
   (value-of any_1 any (procedure x any_body any_saved))
   (value-of any_2 any any_argument)
   (value-of any_body (extend x any_argument any_saved) any_v)]
  [(value-of (recursive x_1 x_2 any_1 any_2) any any_v)
   (value-of any_2 (extend-rec x_1 x_2 any_1 any) any_v)])

(match-define (vector n caching) (current-command-line-arguments))
(caching-enabled? (equal? caching "cache"))
(define program
  `(recursive fib n
     (branch (is-zero n) 0
       (branch (is-zero (diff n 1)) 1
         (diff (call fib (diff n 1)) (diff 0 (call fib (diff n 2))))))
     (call fib ,(string->number n))))

(define started (current-inexact-milliseconds))
(define tree (first (build-derivations (value-of ,program empty any))))
(printf "~a~%~a~%" (last (derivation-term tree)) (- (current-inexact-milliseconds) started))
