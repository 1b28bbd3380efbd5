<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- ape100-qh1 for SimGrid. At 25 MHz a node does 2 flops a cycle, and a link takes 3 cycles to
     start and 8 for a word of 4 bytes. -->
<platform version="4.1">
  <cluster id="qh1" prefix="node" suffix="" radical="0-127" topology="TORUS"
           topo_parameters="8,4,4" speed="50Mf" bw="12.5MBps" lat="120ns"/>
</platform>
