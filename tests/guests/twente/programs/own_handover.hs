{-# LANGUAGE Haskell2010 #-}
module Main (main) where

import Sprockell
import qualified Data.List as List

main :: IO ()
main = run [sender, receiver]

-- Waits until shared word 0 is set, and prints it.
receiver :: [Instruction]
receiver =
  [ ReadInstr (DirAddr 0)
  , Receive regA
  , Branch regA (Abs 4)
  , Jump (Abs 0)
  , WriteInstr regA numberIO
  , EndProg
  ]

sender :: [Instruction]
sender =
  [ Load (ImmValue 20) regA
  , Compute Decr regA reg0 regA
  , Branch regA (Abs 1)
  , Load (ImmValue 42) regB
  , WriteInstr regB (DirAddr 0)
  , EndProg
  ]
