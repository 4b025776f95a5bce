module Logic where

data _⊎_ (A B : Set) : Set where
  one two : A → A ⊎ B

record _×_ (A B : Set) : Set where
  field first second : A
