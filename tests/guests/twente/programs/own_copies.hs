import Prelude hiding (lookup)
import Sprockell

{- Each core prints its own number. -}
main = do
  run $ replicate 2 greet
  where
    greet = [WriteInstr regSprID numberIO, EndProg]

twice :: Int -> Int
twice n = 2 * n
