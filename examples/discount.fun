# Three items at 19.5, less a tenth if they come to more than 50.
3 * 19.5 - if 50 < 3 * 19.5 then 0.1 * 3 * 19.5 else 0 end
