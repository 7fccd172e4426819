start: next
accept: yes
next a -> seekb X R
next Y -> check Y R
next _ -> yes _ S
seekb a, Y -> seekb R
seekb b -> seekc Y R
seekc b, Z -> seekc R
seekc c -> back Z L
back a, b, Y, Z -> back L
back X -> next X R
check Y -> check R
check Z -> last R
last Z -> last R
last _ -> yes _ S
next b -> away b R
away a, b, c, _ -> away R
